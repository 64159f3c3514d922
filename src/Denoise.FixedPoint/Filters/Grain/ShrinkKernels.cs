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
    /// <summary>The interleaved rows of bands, and of what is carried down the columns: a tail for each pool, then three pairs.</summary>
    public const int BandRows = 8, CarriedRows = Pool.Count + 6;

    // A band is named by its tap down the columns, then its tap along the rows.
    private const int LowSlope = 0, LowCurve = 1, SlopeLow = 2, CurveLow = 3;
    private const int SlopeSlope = 4, SlopeCurve = 5, CurveSlope = 6, CurveCurve = 7;

    /// <summary>Finishes a row's eight bands, and pools their magnitudes down the columns for the row one tap above.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Analyse(Rows split, short* bands, short* carried, Rows pooled, Pool* pools, nint step, nint bytes)
    {
        byte* low = split[0], slope = split[1], curve = split[2];
        byte* pooled0 = pooled[0], pooled1 = pooled[1], pooled2 = pooled[2], pooled3 = pooled[3], pooled4 = pooled[4];
        V upright = V.Of(pools[Pool.UprightSlope].DecayQ15), level = V.Of(pools[Pool.LevelSlope].DecayQ15);
        V diagonal = V.Of(pools[Pool.Diagonal].DecayQ15), sign = V.Of(SignBit);
        V limit0 = V.Of(pools[0].TailLimit), limit1 = V.Of(pools[1].TailLimit), limit2 = V.Of(pools[2].TailLimit);
        V limit3 = V.Of(pools[3].TailLimit), limit4 = V.Of(pools[4].TailLimit);

        // Three or five of these add up within a short, and one alone is past the knee.
        V largest3 = V.Of(short.MaxValue / 3), largest5 = V.Of(short.MaxValue / 5);
        for (nint x = 0; x < bytes; x += 2 * V.Count, bands += BandRows * V.Count, carried += CarriedRows * V.Count)
        {
            nint left = x - step, right = x + step;
            var taps = Along<V>(low, left, x, right);
            Put(pooled0, x, PoolDown(Keep(bands, LowSlope, taps.Slope), carried, Pool.UprightSlope, upright, limit0, largest3));
            Put(pooled1, x, PoolDown(Keep(bands, LowCurve, taps.Curve), carried, Pool.UprightCurve, upright, limit1, largest3));

            taps = Along<V>(slope, left, x, right);
            Put(pooled2, x, PoolDown(Keep(bands, SlopeLow, taps.Low ^ sign), carried, Pool.LevelSlope, level, limit2, largest5));
            V ofSlope = V.AddClamped(Keep(bands, SlopeSlope, taps.Slope), Keep(bands, SlopeCurve, taps.Curve));

            taps = Along<V>(curve, left, x, right);
            Put(pooled3, x, PoolDown(Keep(bands, CurveLow, taps.Low ^ sign), carried, Pool.LevelCurve, level, limit3, largest5));
            V ofCurve = V.AddClamped(Keep(bands, CurveSlope, taps.Slope), Keep(bands, CurveCurve, taps.Curve));
            Put(pooled4, x, PoolDown(V.AddClamped(ofSlope, ofCurve), carried, Pool.Diagonal, diagonal, limit4, largest3));
        }
    }

    /// <summary>
    /// Takes the grain's share of a row's bands, and gathers it down the columns for the row one tap above. What that row gives
    /// to its left neighbour, to itself and to its right neighbour goes to <paramref name="gathered"/>.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Shrink(
        short* bands, short* carried, Rows pooled, byte* sensitivity, byte* coarse, Rows gathered, Pool* pools, nint step, nint bytes)
    {
        byte* pooled0 = pooled[0], pooled1 = pooled[1], pooled2 = pooled[2], pooled3 = pooled[3], pooled4 = pooled[4];
        byte* toLeft = gathered[0], toSelf = gathered[1], toRight = gathered[2];
        Curve curve0 = new(pools[0]), curve1 = new(pools[1]), curve2 = new(pools[2]), curve3 = new(pools[3]), curve4 = new(pools[4]);
        for (nint x = 0; x < bytes; x += 2 * V.Count, bands += BandRows * V.Count, carried += CarriedRows * V.Count)
        {
            nint left = x - step, right = x + step, farLeft = left - step, farRight = right + step;
            V factor = At<V>(sensitivity, x);
            V low = GatherDown(
                At<V>(coarse, x),
                Part(bands, SlopeLow, curve2.Share(Sum(pooled2, farLeft, left, x, right, farRight), factor)),
                Part(bands, CurveLow, curve3.Share(Sum(pooled3, farLeft, left, x, right, farRight), factor)),
                carried + (Pool.Count * V.Count));
            V diagonal = curve4.Share(Sum(pooled4, left, x, right), factor);
            V slope = GatherDown(
                Part(bands, LowSlope, curve0.Share(Sum(pooled0, left, x, right), factor)),
                Part(bands, SlopeSlope, diagonal),
                Part(bands, CurveSlope, diagonal),
                carried + ((Pool.Count + 2) * V.Count));
            V curve = GatherDown(
                Part(bands, LowCurve, curve1.Share(Sum(pooled1, left, x, right), factor)),
                Part(bands, SlopeCurve, diagonal),
                Part(bands, CurveCurve, diagonal),
                carried + ((Pool.Count + 4) * V.Count));

            V sides = low - curve;
            Put(toLeft, x, sides + slope);
            Put(toSelf, x, low + curve);
            Put(toRight, x, sides - slope);
        }
    }

    /// <summary>Gathers along the row, and takes out the 16 that the two directions have multiplied by.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void GatherAlong(Rows gathered, byte* grain, nint step, nint bytes)
    {
        byte* fromRight = gathered[0] + step, fromSelf = gathered[1], fromLeft = gathered[2] - step;
        V sixteenth = V.Of(1 << 11);
        for (nint x = 0; x < bytes; x += 2 * V.Count)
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

    /// <summary>Stores a band, and returns its magnitude.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Keep(short* bands, int band, V value)
    {
        V.Store(bands + (band * V.Count), value);
        return V.Abs(value);
    }

    [MethodImpl(AggressiveInlining)]
    private static V Part(short* bands, int band, V shareQ15) => V.MultiplyQ15(V.Load(bands + (band * V.Count)), shareQ15);

    [MethodImpl(AggressiveInlining)]
    private static V PoolDown(V magnitude, short* carried, int pool, V decayQ15, V limit, V largest)
    {
        V above = V.Load(carried + (pool * V.Count));
        V.Store(carried + (pool * V.Count), V.AddClamped(magnitude, V.Min(V.MultiplyQ15(above, decayQ15), limit)));
        return V.MinUnsigned(magnitude + above, largest);
    }

    [MethodImpl(AggressiveInlining)]
    private static V Sum(byte* row, nint left, nint x, nint right) => At<V>(row, left) + At<V>(row, x) + At<V>(row, right);

    [MethodImpl(AggressiveInlining)]
    private static V Sum(byte* row, nint farLeft, nint left, nint x, nint right, nint farRight) =>
        Sum(row, left, x, right) + (At<V>(row, farLeft) + At<V>(row, farRight));

    /// <summary>[1 2 1], [−1 0 1] and [−1 2 −1] down a column: completes the row above, and carries this row's and the next's.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V GatherDown(V low, V slope, V curve, short* carried)
    {
        V sides = low - curve, middle = low + curve;
        V complete = sides + slope + V.Load(carried);
        V.Store(carried, middle + middle + V.Load(carried + V.Count));
        V.Store(carried + V.Count, sides - slope);
        return complete;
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
