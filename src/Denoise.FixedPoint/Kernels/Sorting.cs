namespace Denoise.FixedPoint;

/// <summary>Sorting networks. The compiler drops the comparisons whose results a caller ignores.</summary>
internal static class Sorting
{
    [MethodImpl(AggressiveInlining)]
    public static void Order<V>(ref V low, ref V high)
        where V : struct, ILanes<V>
    {
        V least = V.Min(low, high);
        high = V.Max(low, high);
        low = least;
    }

    [MethodImpl(AggressiveInlining)]
    public static void Sort<V>(ref V a, ref V b, ref V c)
        where V : struct, ILanes<V>
    {
        Order(ref a, ref b);
        Order(ref b, ref c);
        Order(ref a, ref b);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Sort<V>(ref V a, ref V b, ref V c, ref V d)
        where V : struct, ILanes<V>
    {
        Order(ref a, ref b);
        Order(ref c, ref d);
        Order(ref a, ref c);
        Order(ref b, ref d);
        Order(ref b, ref c);
    }

    /// <summary>Leaves the window ascending in reading order.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Sort<V>(ref Window<V> w)
        where V : struct, ILanes<V>
    {
        SortRows(ref w);
        Sort(ref w.NW, ref w.W, ref w.SW);
        Sort(ref w.N, ref w.C, ref w.S);
        Sort(ref w.NE, ref w.E, ref w.SE);
        Order(ref w.N, ref w.W);
        Order(ref w.E, ref w.S);
        Order(ref w.NE, ref w.SW);
        Order(ref w.C, ref w.SW);
        Order(ref w.NE, ref w.C);
        Order(ref w.NE, ref w.W);
        Order(ref w.E, ref w.SW);
    }

    [MethodImpl(AggressiveInlining)]
    public static V Median<V>(V a, V b, V c)
        where V : struct, ILanes<V> => Lane.Clamp(c, V.Min(a, b), V.Max(a, b));

    /// <summary>
    /// With each row sorted, the median of nine is that of the greatest low, the middle middle and the least high.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V Median<V>(Window<V> w)
        where V : struct, ILanes<V>
    {
        SortRows(ref w);
        return Median(V.Max(V.Max(w.NW, w.W), w.SW), Median(w.N, w.C, w.S), V.Min(V.Min(w.NE, w.E), w.SE));
    }

    [MethodImpl(AggressiveInlining)]
    private static void SortRows<V>(ref Window<V> w)
        where V : struct, ILanes<V>
    {
        Sort(ref w.NW, ref w.N, ref w.NE);
        Sort(ref w.W, ref w.C, ref w.E);
        Sort(ref w.SW, ref w.S, ref w.SE);
    }
}
