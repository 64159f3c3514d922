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
internal static unsafe class ShareKernel<V, TOctave>
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    public static void Run(in RowPair pair, in Tile tile)
    {
        Vertical(pair, tile);
        Horizontal(pair, tile);
        Diagonal(pair, tile);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Vertical(in RowPair pair, in Tile tile)
    {
        var direction = new Direction(pair, Pools.Vertical, tile);
        byte* slopes = Magnitudes(pair, Pools.Vertical, tile), curves = slopes + TileRows.Pitch;
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count)
        {
            direction.ShareTwo(x, SumOfThree(slopes + x), SumOfThree(curves + x), GrainTuning.VerticalDecayBits);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Horizontal(in RowPair pair, in Tile tile)
    {
        var direction = new Direction(pair, Pools.Horizontal, tile);
        byte* slopes = Magnitudes(pair, Pools.Horizontal, tile), curves = slopes + TileRows.Pitch;
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count)
        {
            direction.ShareTwo(x, SumOfFive(slopes + x), SumOfFive(curves + x), GrainTuning.DecayBits);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Diagonal(in RowPair pair, in Tile tile)
    {
        var direction = new Direction(pair, Pools.Diagonal, tile);
        byte* magnitudes = Magnitudes(pair, Pools.Diagonal, tile);
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count)
        {
            direction.ShareOne(x, SumOfThree(magnitudes + x));
        }
    }

    /// <summary>Where a pool's whole row would start. Its magnitudes were written a skew ahead.</summary>
    [MethodImpl(AggressiveInlining)]
    private static byte* Magnitudes(in RowPair pair, int pool, in Tile tile) =>
        pair.Magnitudes.First + (pool * TileRows.Pitch) - Tile.SkewBytes - tile.Origin;

    [MethodImpl(AggressiveInlining)]
    private static V SumOfThree(byte* at) => V.AddOrFull(V.Load((short*)at), BothSides(at, TOctave.Step));

    [MethodImpl(AggressiveInlining)]
    private static V SumOfFive(byte* at) => V.AddOrFull(SumOfThree(at), BothSides(at, 2 * TOctave.Step));

    [MethodImpl(AggressiveInlining)]
    private static V BothSides(byte* at, int bytes) => V.AddOrFull(V.Load((short*)(at - bytes)), V.Load((short*)(at + bytes)));

    private readonly struct Direction
    {
        private readonly V _largest, _factor, _tailLimit;
        private readonly Curve _slopes, _curves;
        private readonly byte* _sensitivity, _slopeSums, _curveSums, _slopeShares, _curveShares;

        [MethodImpl(AggressiveInlining)]
        public Direction(in RowPair pair, int direction, in Tile tile)
        {
            var pools = pair.Pools + (direction / 2);
            _largest = V.Of(pools->Largest);
            _factor = V.Of(pools->Factor);
            _tailLimit = V.Of(pools->TailLimit);
            _slopes = new(pools->Slopes);
            _curves = new(pools->Curves);
            _sensitivity = pair.Sensitivity;
            _slopeSums = pair.FadingSums[direction];
            _curveSums = pair.FadingSums[direction + 1];
            _slopeShares = pair.Shares.First + (direction * TileRows.Pitch) - tile.Origin;
            _curveShares = _slopeShares + TileRows.Pitch;
        }

        [MethodImpl(AggressiveInlining)]
        public void ShareTwo(nint x, V slopeMagnitudes, V curveMagnitudes, int decayBits)
        {
            V sensitivityQ15 = At<V>(_sensitivity, x);
            V slopes = Pool(_slopeSums, x, slopeMagnitudes, sensitivityQ15, decayBits);
            V curves = Pool(_curveSums, x, curveMagnitudes, sensitivityQ15, decayBits);
            Put(_slopeShares, x, _slopes.Share(slopes, curves));
            Put(_curveShares, x, _curves.Share(curves, slopes));
        }

        [MethodImpl(AggressiveInlining)]
        public void ShareOne(nint x, V magnitudes)
        {
            V pool = Pool(_slopeSums, x, magnitudes, At<V>(_sensitivity, x), GrainTuning.DecayBits);
            Put(_slopeShares, x, _slopes.Share(pool));
            Put(_curveShares, x, _curves.Share(pool));
        }

        [MethodImpl(AggressiveInlining)]
        private V Pool(byte* sums, nint x, V magnitudes, V sensitivityQ15, int decayBits)
        {
            V toThisPair = At<V>(sums, x), held = V.MinUnsigned(magnitudes, _largest);
            V toNextPair = V.MultiplyQ15(TOctave.Number == 0 ? held : held * _factor, sensitivityQ15)
                + V.Min(toThisPair >>> decayBits, _tailLimit);
            Put(sums, x, toNextPair);
            return V.Average(toThisPair, toNextPair);
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Curve(in ShareCurve curve)
    {
        private readonly V _knee = V.Of(curve.Knee), _length = V.Of(curve.Ramp.Length), _slope = V.Of(curve.Ramp.Slope);

        /// <summary>In Q15, where 1 stands for <see cref="GrainTuning.LargestGain"/>.</summary>
        [MethodImpl(AggressiveInlining)]
        public V Share(V pool) => V.Min(V.SubtractOrZero(_knee, pool), _length) * _slope;

        [MethodImpl(AggressiveInlining)]
        public V Share(V pool, V sibling) => Share(pool + (sibling >>> GrainTuning.SiblingBits));
    }
}
