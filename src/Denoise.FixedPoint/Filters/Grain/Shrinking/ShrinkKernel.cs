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
/// <para>
/// The compiler stops inlining after so many temporaries, even those of dead branches. Only a comparison of types is decided
/// before it counts them.
/// </para>
/// </remarks>
internal static unsafe class ShrinkKernel<V, TOctave>
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    /// <summary>Two partial sums for each tap along the row.</summary>
    public static int CarriedRows
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TOctave) == typeof(CoarsestOctave) ? 4 : 6;
    }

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
            BandsDown<V> low = bands.OfLow(), slope = bands.OfSlope();
            V coarse0 = V.Load((short*)(coarseFirst + x)), coarse1 = (coarse0 + V.Load((short*)(coarseBelow + x))) >> 1;
            var horizontal = new Both(low.Upper.Slope, low.Lower.Slope, shares, Group.HorizontalSlopes);
            var vertical = new Both(slope.Upper.Low, slope.Lower.Low, shares, Group.VerticalSlopes);
            var diagonal = new Both(slope.Upper.Slope, slope.Lower.Slope, shares, Group.DiagonalSlopes);
            Both lows, slopes, curves = default;
            if (typeof(TOctave) == typeof(CoarsestOctave))
            {
                lows = Gather(new(coarse0, coarse1), horizontal, default, carried);
                slopes = Gather(vertical, diagonal, default, carried + (2 * V.Count));
            }
            else
            {
                // The sum of two curves can wrap only where they are far too strong for the tilt to have a share.
                var curve = bands.OfCurve();
                var toSlopes = new Both(low.Upper.Curve + curve.Upper.Low, low.Lower.Curve + curve.Lower.Low, shares, Group.Tilt);
                V lesserTilt = V.Load((short*)(shares + (Group.Tilt * Pitch))) >> GrainTuning.TiltedCurveBits;
                var toCurves = new Both(
                    V.MultiplyQ15(slope.Upper.Slope, lesserTilt), V.MultiplyQ15(slope.Lower.Slope, lesserTilt));
                lows = Gather(
                    new(coarse0, coarse1), horizontal,
                    new Both(low.Upper.Curve, low.Lower.Curve, shares, Group.HorizontalCurves) + toCurves, carried);
                slopes = Gather(
                    vertical, diagonal + toSlopes,
                    new(slope.Upper.Curve, slope.Lower.Curve, shares, Group.DiagonalCurves), carried + (2 * V.Count));
                curves = Gather(
                    new Both(curve.Upper.Low, curve.Lower.Low, shares, Group.VerticalCurves) + toCurves,
                    new(curve.Upper.Slope, curve.Lower.Slope, shares, Group.DiagonalCurves),
                    typeof(TOctave) == typeof(FinestOctave)
                        ? new(curve.Upper.Curve, curve.Lower.Curve, shares, Group.DiagonalCurves)
                        : default,
                    carried + (4 * V.Count));
            }

            Spread(lows.Upper, slopes.Upper, curves.Upper, spread);
            Spread(lows.Lower, slopes.Lower, curves.Lower, spread + (3 * Pitch));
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

    [MethodImpl(AggressiveInlining)]
    private static V Total(V left, V own, V right) => V.AddClamped(V.AddClamped(left, own), V.AddClamped(right, own));

    /// <summary>The taps along the row. <see cref="Total"/> doubles the middle one.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Spread(V low, V slope, V curve, byte* spread)
    {
        V sides = low - curve;
        V.Store((short*)spread, sides + slope);
        V.Store((short*)(spread + Pitch), low + curve);
        V.Store((short*)(spread + (2 * Pitch)), sides - slope);
    }

    /// <summary>
    /// Three bands gathered down a column: the row above the pair, and its first row. The rest is carried to the next pair.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Both Gather(Both low, Both slope, Both curve, short* carried)
    {
        V sides0 = low.Upper - curve.Upper, middle0 = low.Upper + curve.Upper;
        V sides1 = low.Lower - curve.Lower, middle1 = low.Lower + curve.Lower;
        V upper = sides0 + slope.Upper + V.Load(carried);
        V lower = middle0 + middle0 + (sides1 + slope.Lower) + V.Load(carried + V.Count);
        V.Store(carried, middle1 + middle1 + (sides0 - slope.Upper));
        V.Store(carried + V.Count, sides1 - slope.Lower);
        return new(upper, lower);
    }

    /// <summary>A band's grain in two rows.</summary>
    private readonly struct Both
    {
        public readonly V Upper, Lower;

        [MethodImpl(AggressiveInlining)]
        public Both(V upper, V lower)
        {
            Upper = upper;
            Lower = lower;
        }

        /// <summary>Takes a group's share of a band.</summary>
        [MethodImpl(AggressiveInlining)]
        public Both(V upper, V lower, byte* shares, int group)
        {
            V share = V.Load((short*)(shares + (group * Pitch)));
            Upper = V.MultiplyQ15(upper, share);
            Lower = V.MultiplyQ15(lower, share);
        }

        [MethodImpl(AggressiveInlining)]
        public static Both operator +(Both a, Both b) => new(a.Upper + b.Upper, a.Lower + b.Lower);
    }
}
