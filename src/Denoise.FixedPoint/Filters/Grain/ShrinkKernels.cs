using static Denoise.FixedPoint.Taps;

namespace Denoise.FixedPoint;

/// <summary>The loops of one level. Rows that are read only at their own column are interleaved by vectors, to need one pointer.</summary>
/// <remarks>
/// The working scale keeps the noise's deviation within 2^8. A band counts as grain only while its pool is under the knee, which
/// holds the bands of one pixel to about 30 deviations in all. Gathered down the columns at four times their size, they fit
/// a short. The last sum, at 16 times, is clamped.
/// </remarks>
internal static unsafe class ShrinkKernels<V>
    where V : struct, ILanes<V>
{
    /// <summary>Two partial sums for each of the three taps along the row.</summary>
    public const int CarriedRows = 6;

    // A band is named by its tap down the columns, then its tap along the rows. The pair's second row follows its first.
    private const int LowSlope = 0, LowCurve = 1, SlopeLow = 2, CurveLow = 3;
    private const int SlopeSlope = 4, SlopeCurve = 5, CurveSlope = 6, CurveCurve = 7, Second = 8;

    /// <summary>Finishes the pair's bands, and pools their magnitudes down the columns.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Analyse(in RowPair pair, Tile tile)
    {
        byte* low0 = pair.Split[0], slope0 = pair.Split[1], curve0 = pair.Split[2], ring = pair.Bands;
        byte* low1 = pair.Split[3], slope1 = pair.Split[4], curve1 = pair.Split[5];
        byte* pooled0 = pair.Pooled[0], pooled1 = pair.Pooled[1], pooled2 = pair.Pooled[2];
        byte* pooled3 = pair.Pooled[3], pooled4 = pair.Pooled[4];
        var pools = pair.Pools;
        V upright = V.Of(pools[Pool.UprightSlope].DecayQ15), level = V.Of(pools[Pool.LevelSlope].DecayQ15);
        V diagonal = V.Of(pools[Pool.Diagonal].DecayQ15), sign = V.Of(SignBit);
        V limit0 = V.Of(pools[0].TailLimit), limit1 = V.Of(pools[1].TailLimit), limit2 = V.Of(pools[2].TailLimit);
        V limit3 = V.Of(pools[3].TailLimit), limit4 = V.Of(pools[4].TailLimit);

        // Three or five of these add up within a short, and one alone is past the knee.
        V largest3 = V.Of(short.MaxValue / 3), largest5 = V.Of(short.MaxValue / 5);
        for (nint x = tile.Start, end = tile.End, step = pair.Step; x < end; x += 2 * V.Count)
        {
            short* bands = BandsAt(ring, x);
            nint left = x - step, right = x + step;
            Taps<V> first = Along<V>(low0, left, x, right), second = Along<V>(low1, left, x, right);
            PoolDown(pooled0, x, Keep(bands, LowSlope, first.Slope, second.Slope), upright, limit0, largest3);
            PoolDown(pooled1, x, Keep(bands, LowCurve, first.Curve, second.Curve), upright, limit1, largest3);

            (first, second) = (Along<V>(slope0, left, x, right), Along<V>(slope1, left, x, right));
            PoolDown(pooled2, x, Keep(bands, SlopeLow, first.Low ^ sign, second.Low ^ sign), level, limit2, largest5);
            V ofSlope = V.AddClamped(
                Keep(bands, SlopeSlope, first.Slope, second.Slope), Keep(bands, SlopeCurve, first.Curve, second.Curve));

            (first, second) = (Along<V>(curve0, left, x, right), Along<V>(curve1, left, x, right));
            PoolDown(pooled3, x, Keep(bands, CurveLow, first.Low ^ sign, second.Low ^ sign), level, limit3, largest5);
            V ofCurve = V.AddClamped(
                Keep(bands, CurveSlope, first.Slope, second.Slope), Keep(bands, CurveCurve, first.Curve, second.Curve));
            PoolDown(pooled4, x, V.AddClamped(ofSlope, ofCurve), diagonal, limit4, largest3);
        }
    }

    /// <summary>
    /// Takes the grain's share of the pair's bands, and gathers it down the columns for the rows one tap above. What each of those
    /// gives to its left neighbour, to itself and to its right neighbour replaces the split rows.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Shrink(in RowPair pair, Tile tile)
    {
        byte* pooled0 = pair.Pooled[0], pooled1 = pair.Pooled[1], pooled2 = pair.Pooled[2];
        byte* pooled3 = pair.Pooled[3], pooled4 = pair.Pooled[4], ring = pair.Bands, sensitivity = pair.Sensitivity;
        byte* toLeft0 = pair.Split[0], toSelf0 = pair.Split[1], toRight0 = pair.Split[2], coarse0 = pair.Coarse0;
        byte* toLeft1 = pair.Split[3], toSelf1 = pair.Split[4], toRight1 = pair.Split[5], coarse1 = pair.Coarse1;
        short* carried0 = (short*)(pair.Carried0 + (CarriedRows * tile.Start));
        short* carried1 = (short*)(pair.Carried1 + (CarriedRows * tile.Start));
        Curve curve0 = new(pair.Pools[0]), curve1 = new(pair.Pools[1]), curve2 = new(pair.Pools[2]);
        Curve curve3 = new(pair.Pools[3]), curve4 = new(pair.Pools[4]);
        for (nint x = tile.Start, end = tile.End, step = pair.Step; x < end; x += 2 * V.Count)
        {
            short* bands0 = BandsAt(ring, x), bands1 = bands0 + (Second * V.Count);
            nint left = x - step, right = x + step, farLeft = left - step, farRight = right + step;
            V factor = At<V>(sensitivity, x);
            V levelSlope = curve2.Share(Sum(pooled2, farLeft, left, x, right, farRight), factor);
            V levelCurve = curve3.Share(Sum(pooled3, farLeft, left, x, right, farRight), factor);
            V uprightSlope = curve0.Share(Sum(pooled0, left, x, right), factor);
            V uprightCurve = curve1.Share(Sum(pooled1, left, x, right), factor);
            V diagonal = curve4.Share(Sum(pooled4, left, x, right), factor);

            V low = GatherDown(At<V>(coarse0, x), Part(bands0, SlopeLow, levelSlope), Part(bands0, CurveLow, levelCurve), carried0, 0);
            V slope = GatherDown(
                Part(bands0, LowSlope, uprightSlope), Part(bands0, SlopeSlope, diagonal), Part(bands0, CurveSlope, diagonal), carried0, 2);
            V curve = GatherDown(
                Part(bands0, LowCurve, uprightCurve), Part(bands0, SlopeCurve, diagonal), Part(bands0, CurveCurve, diagonal), carried0, 4);
            Spread(low, slope, curve, toLeft0, toSelf0, toRight0, x);

            low = GatherDown(At<V>(coarse1, x), Part(bands1, SlopeLow, levelSlope), Part(bands1, CurveLow, levelCurve), carried1, 0);
            slope = GatherDown(
                Part(bands1, LowSlope, uprightSlope), Part(bands1, SlopeSlope, diagonal), Part(bands1, CurveSlope, diagonal), carried1, 2);
            curve = GatherDown(
                Part(bands1, LowCurve, uprightCurve), Part(bands1, SlopeCurve, diagonal), Part(bands1, CurveCurve, diagonal), carried1, 4);
            Spread(low, slope, curve, toLeft1, toSelf1, toRight1, x);
            carried0 += CarriedRows * V.Count;
            carried1 += CarriedRows * V.Count;
        }
    }

    /// <summary>Gathers along a row, and takes out the 16 that the two directions have multiplied by.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void GatherAlong(Rows spread, byte* grain, nint step, Tile tile)
    {
        byte* fromRight = spread[0] + step, fromSelf = spread[1], fromLeft = spread[2] - step;
        V sixteenth = V.Of(1 << 11);
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count)
        {
            V own = At<V>(fromSelf, x);
            V sum = V.AddClamped(V.AddClamped(At<V>(fromLeft, x), own), V.AddClamped(At<V>(fromRight, x), own));
            Put(grain, x, V.MultiplyQ15(sum, sixteenth));
        }
    }

    /// <summary>A row between two rows of grain. Each is within ±2^11, so their difference fits.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Between(byte* above, byte* below, int shareQ15, byte* target, nint bytes)
    {
        V share = V.Of(shareQ15);
        for (nint x = 0; x < bytes; x += 2 * V.Count)
        {
            V start = At<V>(above, x);
            Put(target, x, start + V.MultiplyQ15(At<V>(below, x) - start, share));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static short* BandsAt(byte* ring, nint x) => (short*)(ring + ((x & (ShrinkScratch.BandBytes - 1)) * ShrinkScratch.BandCount));

    /// <summary>Stores a band of both rows, and returns the sum of their magnitudes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Keep(short* bands, int band, V first, V second)
    {
        V.Store(bands + (band * V.Count), first);
        V.Store(bands + ((Second + band) * V.Count), second);
        return V.AddClamped(V.Abs(first), V.Abs(second));
    }

    // Both terms are under 2^15, so their sum fits unsigned.
    [MethodImpl(AggressiveInlining)]
    private static void PoolDown(byte* pooled, nint x, V magnitude, V decayQ15, V limit, V largest) =>
        Put(pooled, x, V.MinUnsigned(magnitude + V.Min(V.MultiplyQ15(At<V>(pooled, x), decayQ15), limit), largest));

    [MethodImpl(AggressiveInlining)]
    private static V Sum(byte* row, nint left, nint x, nint right) => At<V>(row, left) + At<V>(row, x) + At<V>(row, right);

    [MethodImpl(AggressiveInlining)]
    private static V Sum(byte* row, nint farLeft, nint left, nint x, nint right, nint farRight) =>
        Sum(row, left, x, right) + (At<V>(row, farLeft) + At<V>(row, farRight));

    [MethodImpl(AggressiveInlining)]
    private static V Part(short* bands, int band, V shareQ15) => V.MultiplyQ15(V.Load(bands + (band * V.Count)), shareQ15);

    /// <summary>[1 2 1], [−1 0 1] and [−1 2 −1] down a column: completes the row above, and carries this row's and the next's.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V GatherDown(V low, V slope, V curve, short* carried, int slot)
    {
        V sides = low - curve, middle = low + curve;
        V complete = sides + slope + V.Load(carried + (slot * V.Count));
        V.Store(carried + (slot * V.Count), middle + middle + V.Load(carried + ((slot + 1) * V.Count)));
        V.Store(carried + ((slot + 1) * V.Count), sides - slope);
        return complete;
    }

    /// <summary>The same taps along the row. <see cref="GatherAlong"/> doubles the middle one.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Spread(V low, V slope, V curve, byte* toLeft, byte* toSelf, byte* toRight, nint x)
    {
        V sides = low - curve;
        Put(toLeft, x, sides + slope);
        Put(toSelf, x, low + curve);
        Put(toRight, x, sides - slope);
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Curve(in Pool pool)
    {
        private readonly V _knee = V.Of(pool.Knee), _length = V.Of(pool.Ramp.Length), _slope = V.Of(pool.Ramp.Slope);

        /// <summary>The share of a band that is grain, in Q15.</summary>
        [MethodImpl(AggressiveInlining)]
        public V Share(V pooled, V sensitivity) => V.Min(V.SubtractOrZero(_knee, V.MultiplyQ15(pooled, sensitivity)), _length) * _slope;
    }
}
