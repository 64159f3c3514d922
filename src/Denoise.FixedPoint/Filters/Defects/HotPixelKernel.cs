namespace Denoise.FixedPoint;

/// <summary>Four pixels adjacent to the one being judged, of whatever colour, and beyond each the next of its colour.</summary>
internal unsafe struct AdjacentRows<T>
    where T : unmanaged
{
    public T* A, B, C, D, BeyondA, BeyondB, BeyondC, BeyondD;
}

/// <summary>
/// A defect stands out from seven of its eight neighbours, by more than noise and texture explain, and leaves the adjacent
/// pixels at the background. Optics spread a star over them.
/// </summary>
/// <remarks>Sums saturate only above every excess, so lanes as wide as the samples are enough.</remarks>
internal static unsafe class HotPixelKernel<T, V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    /// <summary>Lists the vectors of a row that may hold a defect, which are few, and returns how many.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static int FindSuspects(in FiveRows<T> sharedRows, nint width, HotPixelLimits limits, int* suspects)
    {
        var rows = sharedRows;
        V threshold = V.Of(limits.LeastThreshold), sigma = V.Of(limits.LeastSigma);
        int* next = suspects;
        for (nint start = 0, last = Math.Max(width - V.Count, 0); start < width; start += V.Count)
        {
            nint x = start < last ? start : last;
            V level = V.Load(rows.Middle + x);
            SecondExtremes(Surround<V>.LoadNear(rows, x), out V low, out V high);
            *next = (int)x;
            next += V.Any(V.SubtractOrZero(V.SubtractOrZero(level, high) | V.SubtractOrZero(low, level), Needed(high - low, threshold, sigma))) ? 1 : 0;
        }

        return (int)(next - suspects);
    }

    /// <summary>
    /// Writes the suspect vectors with their defects replaced by the median of the nearest four of their colour.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Repair(
        in FiveRows<T> rows,
        in AdjacentRows<T> sides,
        in AdjacentRows<T> corners,
        bool allowsHalo,
        HotPixelLimits limits,
        ReadOnlySpan<int> suspects,
        T* output)
    {
        ByBand sigmas = new(limits.Sigmas, limits.White), thresholds = new(limits.Thresholds, limits.White);
        V haloMask = V.Of(allowsHalo ? -1 : 0);
        foreach (nint x in suspects)
        {
            var around = Surround<V>.LoadNear(rows, x);
            V level = V.Load(rows.Middle + x), median = Surround<V>.Median(around.W, around.E, around.N, around.S);
            SecondExtremes(around, out V low, out V high);

            // A cold pixel is a hot one of the negative.
            V negate = V.Less(level, median);

            // The highest neighbour may be a second defect, unless a line goes on beyond it.
            V line = V.Max(
                V.Max(
                    V.Max(Lesser(around.W, rows.Middle + x - 2, negate), Lesser(around.E, rows.Middle + x + 2, negate)),
                    V.Max(Lesser(around.N, rows.FarAbove + x, negate), Lesser(around.S, rows.FarBelow + x, negate))),
                V.Max(
                    V.Max(Lesser(around.NW, rows.FarAbove + x - 2, negate), Lesser(around.NE, rows.FarAbove + x + 2, negate)),
                    V.Max(Lesser(around.SW, rows.FarBelow + x - 2, negate), Lesser(around.SE, rows.FarBelow + x + 2, negate))));
            V excess = V.SubtractOrZero(level ^ negate, V.Max(V.Select(negate, ~low, high), line));
            V isFaint = V.AtMost(excess, Needed(high - low, thresholds.At(median), sigmas.At(median)));

            // A star lifts the median into a band whose noise was measured on stars, so rises are judged by the background's.
            V sigma = sigmas.At(low);

            // A star lifts the sides by a fifth of its peak or more, but a very sharp one, or another colour, by half that.
            Rises(sides, x, negate, out V lowerRise, out V upperRise, out V topRise);
            V allowedRise = V.Max(V.AddOrFull(excess >>> 4, sigma), (excess >>> 3) & haloMask);
            V isNoPeak = V.AtMost(V.Average(lowerRise, upperRise), allowedRise);

            // A star's flank has one bright neighbour, as half of a pair has, and a raised corner as well.
            Rises(corners, x, negate, out _, out _, out V cornerRise);
            V isNoFlank = V.AtMost(topRise, excess >>> 1) | V.AtMost(V.SubtractOrZero(V.SubtractOrZero(cornerRise, sigma), sigma), excess >>> 2);
            V.Store(output + x, V.Select(V.AndNot(isNoPeak & isNoFlank, isFaint), median, level));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Needed(V spread, V threshold, V sigma) => V.Max(threshold, V.AddOrFull(spread, sigma));

    [MethodImpl(AggressiveInlining)]
    private static V Lesser(V near, T* far, V negate) => V.Min(near ^ negate, V.Load(far) ^ negate);

    // The highest three of how far four adjacent pixels are above their backgrounds.
    [MethodImpl(AggressiveInlining)]
    private static void Rises(in AdjacentRows<T> rows, nint x, V negate, out V lower, out V upper, out V top)
    {
        V least = V.SubtractOrZero(V.Load(rows.A + x) ^ negate, V.Load(rows.BeyondA + x) ^ negate);
        lower = V.SubtractOrZero(V.Load(rows.B + x) ^ negate, V.Load(rows.BeyondB + x) ^ negate);
        upper = V.SubtractOrZero(V.Load(rows.C + x) ^ negate, V.Load(rows.BeyondC + x) ^ negate);
        top = V.SubtractOrZero(V.Load(rows.D + x) ^ negate, V.Load(rows.BeyondD + x) ^ negate);
        Sorting.Sort(ref least, ref lower, ref upper, ref top);
    }

    // The 2nd and the 7th of the eight neighbours.
    [MethodImpl(AggressiveInlining)]
    private static void SecondExtremes(Surround<V> n, out V low, out V high)
    {
        Sorting.Sort(ref n.NW, ref n.N, ref n.NE, ref n.W);
        Sorting.Sort(ref n.E, ref n.SW, ref n.S, ref n.SE);
        low = V.Min(V.Max(n.NW, n.E), V.Min(n.N, n.SW));
        high = V.Max(V.Min(n.W, n.SE), V.Max(n.NE, n.S));
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct ByBand(int[] values, int white)
    {
        private readonly V _first = V.Of(values[0]), _second = V.Of(values[1]), _third = V.Of(values[2]), _last = V.Of(values[3]);
        private readonly V _firstTop = V.Of(PixelNoiseEstimator.BandTop(0, white));
        private readonly V _secondTop = V.Of(PixelNoiseEstimator.BandTop(1, white));
        private readonly V _thirdTop = V.Of(PixelNoiseEstimator.BandTop(2, white));

        [MethodImpl(AggressiveInlining)]
        public V At(V level) => V.Select(
            V.AtMost(level, _secondTop),
            V.Select(V.AtMost(level, _firstTop), _first, _second),
            V.Select(V.AtMost(level, _thirdTop), _third, _last));
    }
}
