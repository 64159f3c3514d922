namespace Denoise.FixedPoint;

/// <summary>
/// One vector's columns in the ring of bands. A band is named by its tap down the columns, then its tap along the rows.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct BandRing<V>(byte* ring, nint x)
    where V : struct, ILanes<V>
{
    private readonly short* _bands = (short*)(ring + ((x & (ShrinkScratch.BandBytes - 1)) * ShrinkScratch.BandCount));

    /// <summary>Stores a band of both rows, and returns the sum of their magnitudes.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Keep(Band band, V first, V second)
    {
        V.Store(_bands + (2 * (int)band * V.Count), first);
        V.Store(_bands + (((2 * (int)band) + 1) * V.Count), second);
        return V.AddClamped(V.Abs(first), V.Abs(second));
    }

    /// <summary>A share of a band in row 0 or 1 of the pair.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Part(Band band, int row, V shareQ15) =>
        V.MultiplyQ15(V.Load(_bands + (((2 * (int)band) + row) * V.Count)), shareQ15);
}

internal enum Band
{
    SlopeLow,
    CurveLow,
    LowSlope,
    SlopeSlope,
    CurveSlope,
    LowCurve,
    SlopeCurve,
    CurveCurve,
}
