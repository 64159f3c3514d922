using static Denoise.FixedPoint.Taps;
using static Denoise.FixedPoint.TileRows;

namespace Denoise.FixedPoint;

/// <summary>
/// Takes the grain's share of a pair's bands, and adds the shares up again with [1 2 1], [−1 0 1] and [−1 2 −1].
/// </summary>
/// <remarks>
/// The working scale keeps the noise's deviation within 2^8. A band counts as grain only while its pool is under the knee, which
/// holds the bands of one pixel to about 30 deviations in all. Gathered down the columns at four times their size, they fit
/// a short. The last sum, at 16 times, is clamped, and leaves grain within ±2^12.
/// </remarks>
internal static unsafe class ShrinkKernel<V, TOctave>
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    /// <summary>Two partial sums for each of the three taps along the row.</summary>
    public const int CarriedRows = 6;

    /// <summary>Gathers down the columns, into <see cref="RowPair.Spread"/>.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Run(in RowPair pair, in Tile tile)
    {
        byte* shares = pair.Shares.First + tile.Inset, spread = pair.Spread.First + tile.Inset;
        byte* coarseFirst = pair.CoarseFirst, coarseBelow = pair.CoarseBelow;
        short* carried = (short*)(pair.Carried + (CarriedRows * tile.Start));
        var rows = pair.Rows;
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count)
        {
            var bands = new Bands<V, TOctave>(rows, x);
            V coarse = At<V>(coarseFirst, x);
            var low = new Gathered(
                coarse, (coarse + At<V>(coarseBelow, x)) >> 1, bands.OfLow(),
                At<V>(shares, Pools.Horizontal * Pitch), At<V>(shares, (Pools.Horizontal + 1) * Pitch), carried);

            V diagonalCurve = At<V>(shares, (Pools.Diagonal + 1) * Pitch);
            var slope = OfDetail(
                bands.OfSlope(), At<V>(shares, Pools.Vertical * Pitch), At<V>(shares, Pools.Diagonal * Pitch),
                diagonalCurve, carried + (2 * V.Count));
            var curve = OfDetail(
                bands.OfCurve(), At<V>(shares, (Pools.Vertical + 1) * Pitch), diagonalCurve, diagonalCurve,
                carried + (4 * V.Count));
            Spread(low.Upper, slope.Upper, curve.Upper, spread);
            Spread(low.Lower, slope.Lower, curve.Lower, spread + (3 * Pitch));
            shares += 2 * V.Count;
            spread += 2 * V.Count;
            carried += CarriedRows * V.Count;
        }
    }

    /// <summary>Gathers along both rows, and scales the sums to grain.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void GatherAlong(in RowPair pair, byte* upper, byte* lower, in Tile tile)
    {
        byte* own = pair.Spread.First + Pitch - Tile.SkewBytes - tile.Origin;
        byte* fromRight0 = own - Pitch + TOctave.Step, fromLeft0 = own + Pitch - TOctave.Step, fromSelf1 = own + (3 * Pitch);
        byte* fromRight1 = fromRight0 + (3 * Pitch), fromLeft1 = fromLeft0 + (3 * Pitch);
        V scaleQ15 = V.Of(pair.ScaleQ15);
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count)
        {
            Put(upper, x, V.MultiplyQ15(Total(At<V>(fromLeft0, x), At<V>(own, x), At<V>(fromRight0, x)), scaleQ15));
            Put(lower, x, V.MultiplyQ15(Total(At<V>(fromLeft1, x), At<V>(fromSelf1, x), At<V>(fromRight1, x)), scaleQ15));
        }
    }

    /// <summary>Gathers the bands that are a slope or a curve along the rows, whose low band is shrunk like the others.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Gathered OfDetail(BandsDown<V> bands, V lowShare, V slopeShare, V curveShare, short* carried) => new(
        V.MultiplyQ15(bands.Upper.Low, lowShare), V.MultiplyQ15(bands.Lower.Low, lowShare),
        bands, slopeShare, curveShare, carried);

    [MethodImpl(AggressiveInlining)]
    private static V Total(V left, V own, V right) => V.AddClamped(V.AddClamped(left, own), V.AddClamped(right, own));

    /// <summary>The taps along the row. <see cref="Total"/> doubles the middle one.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Spread(V low, V slope, V curve, byte* spread)
    {
        V sides = low - curve;
        Put(spread, 0, sides + slope);
        Put(spread, Pitch, low + curve);
        Put(spread, 2 * Pitch, sides - slope);
    }

    /// <summary>
    /// Three bands gathered down a column: the row above the pair, and its first row. The rest is carried to the next pair.
    /// </summary>
    private readonly struct Gathered
    {
        public readonly V Upper, Lower;

        [MethodImpl(AggressiveInlining)]
        public Gathered(V low0, V low1, BandsDown<V> bands, V slopeShare, V curveShare, short* carried)
        {
            V slope0 = V.MultiplyQ15(bands.Upper.Slope, slopeShare), slope1 = V.MultiplyQ15(bands.Lower.Slope, slopeShare);
            V curve0 = V.MultiplyQ15(bands.Upper.Curve, curveShare), curve1 = V.MultiplyQ15(bands.Lower.Curve, curveShare);
            V sides0 = low0 - curve0, middle0 = low0 + curve0, sides1 = low1 - curve1, middle1 = low1 + curve1;
            Upper = sides0 + slope0 + V.Load(carried);
            Lower = middle0 + middle0 + (sides1 + slope1) + V.Load(carried + V.Count);
            V.Store(carried, middle1 + middle1 + (sides0 - slope0));
            V.Store(carried + V.Count, sides1 - slope1);
        }
    }
}
