namespace Denoise.FixedPoint;

/// <summary>
/// A window's mean m and variance v about its centre c, scaled to whole numbers. With 8-bit samples 81·v is below 2^21, and
/// with 16-bit ones below 2^37, so they take lanes four times as wide as a sample.
/// </summary>
internal struct Spread<V> : INeighborVisitor<V>
    where V : struct, ILanes<V>
{
    private V _center;
    private V _squares;

    /// <summary>9·(m − c).</summary>
    public V OffsetTimes9;

    /// <summary>81·v.</summary>
    public readonly V VarianceTimes81
    {
        [MethodImpl(AggressiveInlining)]
        get => (_squares << 3) + _squares - (OffsetTimes9 * OffsetTimes9);
    }

    [MethodImpl(AggressiveInlining)]
    public static Spread<V> Of(in Window<V> window)
    {
        var spread = new Spread<V> { _center = window.C };
        window.VisitNeighbors(ref spread);
        return spread;
    }

    [MethodImpl(AggressiveInlining)]
    public void Visit(V neighbor)
    {
        V difference = neighbor - _center;
        OffsetTimes9 += difference;
        _squares += difference * difference;
    }
}
