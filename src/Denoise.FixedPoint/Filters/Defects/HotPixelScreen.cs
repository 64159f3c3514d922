namespace Denoise.FixedPoint;

/// <summary>The vector part of <c>hot-pixels</c>. It marks the samples that a <see cref="HotPixelJudge"/> must look at.</summary>
/// <remarks>
/// It sees the eight neighbours of the sample's own colour. In a mosaic they are two pixels away.
/// <code>
/// NW  N  NE
/// W   c   E
/// SW  S  SE
/// </code>
/// A sum that saturates is above every excess, so lanes as wide as the samples are enough.
/// </remarks>
internal readonly unsafe struct HotPixelScreen<T, V>(FiveRows<T> rows, T* leastExcess, bool findsDots) : IScreen<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    /// <summary>The sample must stand out from W or E, and from N or S. The other of each may be a defect too.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Quickly(nint x)
    {
        V west = V.Load(rows.Middle + x - 1), east = V.Load(rows.Middle + x + 1), level = V.Load(rows.Middle + x);
        V north = V.Load(rows.Above + x), south = V.Load(rows.Below + x);
        V bright = V.SubtractOrZero(level, V.Max(V.Min(west, east), V.Min(north, south)));
        V dark = V.SubtractOrZero(V.Min(V.Max(west, east), V.Max(north, south)), level);
        return V.SubtractOrZero(bright | dark, V.Load(leastExcess + x));
    }

    /// <summary>The judge's first questions, rounded in the sample's favour. This only saves the judge work.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Closely(nint x)
    {
        var n = Surround<V>.LoadNear(rows, x);
        V row = V.Average(n.W, n.E), column = V.Average(n.N, n.S), falling = V.Average(n.NW, n.SE);
        V rising = V.Average(n.NE, n.SW);
        V bend = V.Max(V.Max(row, column), V.Max(falling, rising)) - V.Min(V.Min(row, column), V.Min(falling, rising));

        // This leaves the eight ascending in reading order.
        Sorting.Sort(ref n.NW, ref n.N, ref n.NE, ref n.W);
        Sorting.Sort(ref n.E, ref n.SW, ref n.S, ref n.SE);
        Sorting.Order(ref n.NW, ref n.SE);
        Sorting.Order(ref n.N, ref n.S);
        Sorting.Order(ref n.NE, ref n.SW);
        Sorting.Order(ref n.W, ref n.E);
        Sorting.Sort(ref n.NW, ref n.N, ref n.NE, ref n.W);
        Sorting.Sort(ref n.E, ref n.SW, ref n.S, ref n.SE);

        V level = V.Load(rows.Middle + x), spread = n.SW - n.NE;
        V low = V.AverageDown(n.W, n.E), high = V.Average(n.W, n.E), least = V.Load(leastExcess + x);
        V excess = V.SubtractOrZero(level, low) | V.SubtractOrZero(high, level);

        // A faint sample with a neighbour more than halfway to it is too faint for a cluster.
        V isTouched = (V.Less(n.SE, level) & V.Less(level - n.SE, n.SE - high))
            | (V.Less(level, n.NW) & V.Less(n.NW - level, low - n.NW));
        V isFaint = V.AtMost(excess, V.ScaleOrFull(least, 16 * HotPixelTuning.ClusterExcessFactor));
        V isApart = V.AndNot(V.Less(V.ScaleOrFull(spread, HotPixelTuning.LeastExcessPerSpreadQ4), excess), isTouched & isFaint)
            | V.Less(V.ScaleOrFull(V.SubtractOrZero(bend, V.Of(1)), 16 * HotPixelTuning.LeastExcessPerBend), excess);
        if (findsDots)
        {
            isApart |= V.Less(spread, excess) & (V.AtMost(n.SE, level) | V.AtMost(level, n.NW));
        }

        return isApart & V.Less(least, excess);
    }
}
