using static Denoise.FixedPoint.Taps;

namespace Denoise.FixedPoint;

/// <summary>
/// Takes the grain's share of a pair's bands, and adds the shares up again with [1 2 1], [−1 0 1] and [−1 2 −1].
/// </summary>
/// <remarks>
/// The working scale keeps the noise's deviation within 2^8. A band counts as grain only while its pool is under the knee, which
/// holds the bands of one pixel to about 30 deviations in all. Gathered down the columns at four times their size, they fit
/// a short. The last sum, at 16 times, is clamped, and leaves grain within ±2^12.
/// </remarks>
internal static unsafe class ShrinkKernel<V>
    where V : struct, ILanes<V>
{
    /// <summary>Two partial sums for each of the three taps along the row.</summary>
    public const int CarriedRows = 6;

    /// <summary>Gathers down the columns, into <see cref="RowPair.Spread"/>.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Run(in RowPair pair, Tile tile)
    {
        byte* share0 = pair.Shares[0] - tile.Start, share1 = pair.Shares[1] - tile.Start, share2 = pair.Shares[2] - tile.Start;
        byte* share3 = pair.Shares[3] - tile.Start, share4 = pair.Shares[4] - tile.Start, share5 = pair.Shares[5] - tile.Start;
        byte* toLeft0 = pair.Spread[0], toSelf0 = pair.Spread[1], toRight0 = pair.Spread[2], coarseFirst = pair.CoarseFirst;
        byte* toLeft1 = pair.Spread[3], toSelf1 = pair.Spread[4], toRight1 = pair.Spread[5], coarseBelow = pair.CoarseBelow;
        short* carried = (short*)(pair.Carried + (CarriedRows * tile.Start));
        var row = pair.Bands;
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count, carried += CarriedRows * V.Count)
        {
            var bands = new Bands<V>(row.At(x));
            V coarse = At<V>(coarseFirst, x);
            var low = new Gathered(
                coarse, (coarse + At<V>(coarseBelow, x)) >> 1,
                bands, Band.SlopeLow, At<V>(share2, x), At<V>(share3, x), carried, 0);

            V verticalSlope = At<V>(share0, x), verticalCurve = At<V>(share1, x), diagonalCurve = At<V>(share5, x);
            var slope = new Gathered(
                bands.Part(Band.LowSlope, 0, verticalSlope), bands.Part(Band.LowSlope, 1, verticalSlope),
                bands, Band.SlopeSlope, At<V>(share4, x), diagonalCurve, carried, 2);
            var curve = new Gathered(
                bands.Part(Band.LowCurve, 0, verticalCurve), bands.Part(Band.LowCurve, 1, verticalCurve),
                bands, Band.SlopeCurve, diagonalCurve, diagonalCurve, carried, 4);
            Spread(low.Upper, slope.Upper, curve.Upper, toLeft0, toSelf0, toRight0, x);
            Spread(low.Lower, slope.Lower, curve.Lower, toLeft1, toSelf1, toRight1, x);
        }
    }

    /// <summary>Gathers along both rows, and scales the sums to grain.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void GatherAlong(in RowPair pair, byte* upper, byte* lower, Tile tile)
    {
        byte* fromRight0 = pair.Spread[0] + pair.Step, fromSelf0 = pair.Spread[1], fromLeft0 = pair.Spread[2] - pair.Step;
        byte* fromRight1 = pair.Spread[3] + pair.Step, fromSelf1 = pair.Spread[4], fromLeft1 = pair.Spread[5] - pair.Step;
        V scaleQ15 = V.Of(pair.ScaleQ15);
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count)
        {
            Put(upper, x, V.MultiplyQ15(Total(At<V>(fromLeft0, x), At<V>(fromSelf0, x), At<V>(fromRight0, x)), scaleQ15));
            Put(lower, x, V.MultiplyQ15(Total(At<V>(fromLeft1, x), At<V>(fromSelf1, x), At<V>(fromRight1, x)), scaleQ15));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Total(V left, V own, V right) => V.AddClamped(V.AddClamped(left, own), V.AddClamped(right, own));

    /// <summary>The taps along the row. <see cref="Total"/> doubles the middle one.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Spread(V low, V slope, V curve, byte* toLeft, byte* toSelf, byte* toRight, nint x)
    {
        V sides = low - curve;
        Put(toLeft, x, sides + slope);
        Put(toSelf, x, low + curve);
        Put(toRight, x, sides - slope);
    }

    /// <summary>
    /// Three bands gathered down a column: the row above the pair, and its first row. The rest is carried to the next pair.
    /// </summary>
    private readonly struct Gathered
    {
        public readonly V Upper, Lower;

        // The band that is a curve down the columns follows the one that is a slope.
        [MethodImpl(AggressiveInlining)]
        public Gathered(V low0, V low1, Bands<V> bands, Band slopes, V slopeShare, V curveShare, short* carried, int slot)
        {
            V slope0 = bands.Part(slopes, 0, slopeShare), slope1 = bands.Part(slopes, 1, slopeShare);
            V curve0 = bands.Part(slopes + 1, 0, curveShare), curve1 = bands.Part(slopes + 1, 1, curveShare);
            V sides0 = low0 - curve0, middle0 = low0 + curve0, sides1 = low1 - curve1, middle1 = low1 + curve1;
            Upper = sides0 + slope0 + V.Load(carried + (slot * V.Count));
            Lower = middle0 + middle0 + (sides1 + slope1) + V.Load(carried + ((slot + 1) * V.Count));
            V.Store(carried + (slot * V.Count), middle1 + middle1 + (sides0 - slope0));
            V.Store(carried + ((slot + 1) * V.Count), sides1 - slope1);
        }
    }
}
