namespace Denoise.FixedPoint;

/// <summary>A band is named by its tap down the columns, then its tap along the rows.</summary>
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

/// <summary>The eight bands of a pair of rows, for one vector's columns.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Bands<V>(short* bands)
    where V : struct, ILanes<V>
{
    /// <summary>Stores a band of both rows, and returns the sum of their magnitudes, unsigned.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Keep(Band band, V first, V second)
    {
        V.Store(bands + (2 * (int)band * V.Count), first);
        V.Store(bands + (((2 * (int)band) + 1) * V.Count), second);
        return V.Abs(first) + V.Abs(second);
    }

    /// <summary>A share of a band in row 0 or 1 of the pair.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Part(Band band, int row, V shareQ15) => V.MultiplyQ15(V.Load(bands + (((2 * (int)band) + row) * V.Count)), shareQ15);
}

/// <summary>
/// Where a pair of rows has its <see cref="Bands{V}"/>, in a ring that is little longer than a row. The next pair is written
/// just behind where this one is read, and so into memory that is still in the cache.
/// </summary>
internal readonly unsafe struct BandRow
{
    private const int Rows = 16;

    private readonly byte* _ring;
    private readonly nint _length, _origin;

    /// <param name="memory">Where the ring lives.</param>
    /// <param name="length">In bytes of one band: a row, and as much again as writing runs ahead of reading.</param>
    public BandRow(WorkingMemory memory, int length)
        : this(memory.Allocate<byte>(checked(Rows * length)), length, 0)
    {
    }

    private BandRow(byte* ring, nint length, nint origin)
    {
        _ring = ring;
        (_length, _origin) = (length, origin);
    }

    public BandRow Following(int rowBytes) => new(_ring, _length, (_origin + rowBytes) % _length);

    [MethodImpl(AggressiveInlining)]
    public short* At(nint x)
    {
        nint past = _origin + x - _length;
        return (short*)(_ring + (Rows * (past + (_length & (past >> -1)))));
    }
}
