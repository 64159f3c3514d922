using static Denoise.FixedPoint.Taps;

namespace Denoise.FixedPoint;

/// <summary>Pools the magnitudes around a pair of rows, and decides from them what share of each band is grain.</summary>
/// <remarks>
/// <code>
/// vertical and diagonal edges      horizontal edges
///        .   .   .                 .   .   .   .   .      the pairs above, each counting less
///        o   X   o                 o   o   X   o   o      the pair of rows, which has one share for X
///        o   X   o                 o   o   X   o   o
///        .   .   .                 .   .   .   .   .      the next pair, which has just been analysed
/// </code>
/// Columns are 1, 2 or 4 samples apart, by octave. A pool is the mean of two fading sums: one that ends at the pair, and one that
/// ends at the next. <see cref="Pools"/> sees to it that each fits a short, so a pool and its sibling fit an unsigned one.
/// </remarks>
internal static unsafe class ShareKernel<V>
    where V : struct, ILanes<V>
{
    public static void Run(in RowPair pair, Tile tile)
    {
        Vertical(pair, tile);
        Horizontal(pair, tile);
        Diagonal(pair, tile);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Vertical(in RowPair pair, Tile tile)
    {
        var direction = new Direction(pair, Pools.Vertical, tile);
        byte* slopes = pair.Magnitudes[Pools.Vertical], curves = pair.Magnitudes[Pools.Vertical + 1];
        for (nint x = tile.Start, end = tile.End, step = pair.Step; x < end; x += 2 * V.Count)
        {
            nint left = x - step, right = x + step;
            direction.ShareTwo(x, Sum(slopes, left, x, right), Sum(curves, left, x, right));
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Horizontal(in RowPair pair, Tile tile)
    {
        var direction = new Direction(pair, Pools.Horizontal, tile);
        byte* slopes = pair.Magnitudes[Pools.Horizontal], curves = pair.Magnitudes[Pools.Horizontal + 1];
        for (nint x = tile.Start, end = tile.End, step = pair.Step; x < end; x += 2 * V.Count)
        {
            nint left = x - step, right = x + step, farLeft = left - step, farRight = right + step;
            direction.ShareTwo(x, Sum(slopes, farLeft, left, x, right, farRight), Sum(curves, farLeft, left, x, right, farRight));
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Diagonal(in RowPair pair, Tile tile)
    {
        var direction = new Direction(pair, Pools.Diagonal, tile);
        byte* magnitudes = pair.Magnitudes[Pools.Diagonal];
        for (nint x = tile.Start, end = tile.End, step = pair.Step; x < end; x += 2 * V.Count)
        {
            direction.ShareOne(x, Sum(magnitudes, x - step, x, x + step));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Sum(byte* row, nint left, nint x, nint right) =>
        V.AddOrFull(V.AddOrFull(At<V>(row, left), At<V>(row, x)), At<V>(row, right));

    [MethodImpl(AggressiveInlining)]
    private static V Sum(byte* row, nint farLeft, nint left, nint x, nint right, nint farRight) =>
        V.AddOrFull(Sum(row, left, x, right), V.AddOrFull(At<V>(row, farLeft), At<V>(row, farRight)));

    private readonly struct Direction
    {
        private readonly V _largest, _factor, _decayQ15, _tailLimit;
        private readonly Curve _slopes, _curves;
        private readonly byte* _sensitivity, _slopeSums, _curveSums, _slopeShares, _curveShares;

        [MethodImpl(AggressiveInlining)]
        public Direction(in RowPair pair, int direction, Tile tile)
        {
            var pools = pair.Pools + (direction / 2);
            _largest = V.Of(pools->Largest);
            _factor = V.Of(pools->Factor);
            _decayQ15 = V.Of(pools->DecayQ15);
            _tailLimit = V.Of(pools->TailLimit);
            _slopes = new(pools->Slopes);
            _curves = new(pools->Curves);
            _sensitivity = pair.Sensitivity;
            _slopeSums = pair.FadingSums[direction];
            _curveSums = pair.FadingSums[direction + 1];
            _slopeShares = pair.Shares[direction] - tile.Start;
            _curveShares = pair.Shares[direction + 1] - tile.Start;
        }

        [MethodImpl(AggressiveInlining)]
        public void ShareTwo(nint x, V slopeMagnitudes, V curveMagnitudes)
        {
            V sensitivityQ15 = At<V>(_sensitivity, x);
            V slopes = Pool(_slopeSums, x, slopeMagnitudes, sensitivityQ15);
            V curves = Pool(_curveSums, x, curveMagnitudes, sensitivityQ15);
            Put(_slopeShares, x, _slopes.Share(slopes, curves));
            Put(_curveShares, x, _curves.Share(curves, slopes));
        }

        [MethodImpl(AggressiveInlining)]
        public void ShareOne(nint x, V magnitudes)
        {
            V pool = Pool(_slopeSums, x, magnitudes, At<V>(_sensitivity, x));
            Put(_slopeShares, x, _slopes.Share(pool));
            Put(_curveShares, x, _curves.Share(pool));
        }

        [MethodImpl(AggressiveInlining)]
        private V Pool(byte* sums, nint x, V magnitudes, V sensitivityQ15)
        {
            V toThisPair = At<V>(sums, x);
            V toNextPair = V.MultiplyQ15(V.MinUnsigned(magnitudes, _largest) * _factor, sensitivityQ15)
                + V.Min(V.MultiplyQ15(toThisPair, _decayQ15), _tailLimit);
            Put(sums, x, toNextPair);
            return V.Average(toThisPair, toNextPair);
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Curve(in ShareCurve curve)
    {
        private readonly V _knee = V.Of(curve.Knee), _length = V.Of(curve.Ramp.Length), _slope = V.Of(curve.Ramp.Slope);
        private readonly V _siblingQ15 = V.Of(curve.SiblingQ15);

        /// <summary>In Q15, where 1 stands for <see cref="GrainTuning.LargestGain"/>.</summary>
        [MethodImpl(AggressiveInlining)]
        public V Share(V pool) => V.Min(V.SubtractOrZero(_knee, pool), _length) * _slope;

        [MethodImpl(AggressiveInlining)]
        public V Share(V pool, V sibling) => Share(pool + V.MultiplyQ15(sibling, _siblingQ15));
    }
}
