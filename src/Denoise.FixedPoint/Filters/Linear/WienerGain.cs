namespace Denoise.FixedPoint;

/// <summary>The Wiener estimate, c + g·(m − c) with g = σ² / max(v, σ²), for one noise level.</summary>
internal readonly unsafe struct WienerGain<TSample, V>(double noiseVarianceTimes81)
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    // Past the greatest variance that a window can have, more noise changes nothing. The cap keeps the divisor within 21 bits
    // (37 when deep), which with the gain's 10 (18) and one to spare fits the lane.
    private readonly V _noise = V.Of(Math.Min(Q.Round(noiseVarianceTimes81), (1L << ((16 * sizeof(TSample)) + 5)) - 2));

    /// <summary>The fraction bits of the gain. Its error moves a pixel by less than a quarter of a level.</summary>
    public static int GainBits => (8 * sizeof(TSample)) + 2;

    /// <summary>9 times the estimate, with <see cref="GainBits"/> fraction bits.</summary>
    [MethodImpl(AggressiveInlining)]
    public V EstimateTimes9(V center, V offsetTimes9, V varianceTimes81)
    {
        V gain = Lane.Divide(_noise << GainBits, varianceTimes81, GainBits);
        gain = V.Select(V.Less(_noise, varianceTimes81), gain, V.Of(1L << GainBits));
        return (((center << 3) + center) << GainBits) + (gain * offsetTimes9);
    }
}
