using System.Runtime.Intrinsics;
using static Denoise.FixedPoint.Taps;

namespace Denoise.FixedPoint;

/// <summary>Sums the magnitudes of two bands at each of three levels, in the blocks of a <see cref="BlockGrid"/>.</summary>
/// <remarks>Each level takes every other row of the one before. Rows that are in no block and above none cost nothing.</remarks>
internal sealed unsafe class GrainProbe<TSample, V> : Probe
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly Channel _channel;
    private readonly BlockGrid _grid;
    private readonly RowShape _shape;
    private readonly SampleRows<TSample, V> _samples;

    // Takes what nobody reads: the coarsest level's low band, and the dead counts of all but the finest.
    private readonly byte* _unread;

    private readonly Part[] _parts;
    private readonly int _firstColumn;
    private readonly int _blocks;

    public GrainProbe(Channel channel, Component[] components, GrainEstimator[] estimators)
        : base(reach: BlockGrid.Above - 1)
    {
        (_channel, _grid, _shape) = (channel, estimators[0].Grid, new RowShape(channel.Width, channel.Memory));
        _samples = new(channel, _shape, components.Length, depth: 1) { Shift = GrainEstimator.WorkingShift(channel.MaxValue) };
        _unread = _shape.Allocate(1)[0];
        _parts = [.. components.Zip(estimators, (component, estimator) => new Part(
            component, _shape.Allocate(3 * GrainNoise.Levels), _shape.Allocate(BlockGrid.Sums), estimator.Blocks,
            estimator.NewTally(channel.Memory)))];

        // Strips meet at the edges of blocks. Interlaced video is measured in its first field.
        _firstColumn = channel.OwnedFirst;
        _blocks = channel.Strip.Field == 0 ? (channel.OwnedEnd - _firstColumn) / BlockGrid.Side : 0;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Observe(Rows rows, int count, int firstRow)
    {
        for (int y = firstRow; y < firstRow + count && _blocks > 0; y++)
        {
            if (_grid.Measures(y) || _grid.Measures(y + BlockGrid.Above))
            {
                _samples.Keep(0, rows[y - firstRow], mirror: true);
                foreach (var part in _parts)
                {
                    See(part, y);
                }
            }
        }
    }

    /// <summary>
    /// Adds the magnitudes of a row's two bands to their columns' sums, counts where both are 0, and writes its low band.
    /// </summary>
    /// <remarks>
    /// Sums count down from 2^16 − 1 and stop at 0. Eight rows of noise get there at a deviation of a third of the range.
    /// </remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Accumulate(
        byte* above, byte* centre, byte* below, byte* curves, byte* slopes, byte* dead, byte* smooth, nint step, nint bytes)
    {
        V sign = V.Of(SignBit);
        for (nint x = 0; x < bytes; x += 2 * V.Count)
        {
            nint left = x - step, right = x + step;
            Taps<V> a = Along<V>(above, left, x, right), b = Along<V>(centre, left, x, right);
            Taps<V> c = Along<V>(below, left, x, right);
            V ofCurves = V.Abs(new Taps<V>(a.Curve ^ sign, b.Curve ^ sign, c.Curve ^ sign).Curve);
            V ofSlopes = V.Abs(new Taps<V>(a.Slope ^ sign, b.Slope ^ sign, c.Slope ^ sign).Slope);
            Put(curves, x, V.SubtractOrZero(At<V>(curves, x), ofCurves));
            Put(slopes, x, V.SubtractOrZero(At<V>(slopes, x), ofSlopes));
            Put(dead, x, At<V>(dead, x) + V.Equal(ofCurves | ofSlopes, default));
            Put(smooth, x, new Taps<V>(a.Low, b.Low, c.Low).Low);
        }
    }

    /// <summary>Adds a quarter of each level, so that a block's four rows fit.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void AccumulateLevels(byte* levels, byte* sums, nint bytes)
    {
        for (nint x = 0; x < bytes; x += 2 * V.Count)
        {
            Put(sums, x, V.SubtractOrZero(At<V>(sums, x), At<V>(levels, x) >>> 2));
        }
    }

    private void See(Part part, int y)
    {
        int rowInBlock = (y + BlockGrid.Side - BlockGrid.Above) % BlockGrid.Side;
        if (rowInBlock == 0)
        {
            new Span<byte>(part.Sums[0], BlockGrid.Sums * _shape.Bytes).Fill(byte.MaxValue);
        }

        // Each odd row of a level completes the taps about the row before it, whose low band is the next level's next row.
        _samples.Load(0, part.Component, part.Row(0, y));
        for (int level = 0, row = y; level < GrainNoise.Levels && row % 2 == 1; level++, row /= 2)
        {
            byte* smooth = level < Levels.Coarsest ? part.Row(level + 1, row / 2) : _unread;
            byte* dead = level == 0 ? part.Sums[BlockGrid.DeadCount] : _unread;
            Accumulate(
                part.Row(level, row - 2), part.Row(level, row - 1), part.Row(level, row), part.Sums[2 * level],
                part.Sums[(2 * level) + 1], dead, smooth, Levels.TapBytes(level), _shape.Bytes);
            if (level == 1)
            {
                AccumulateLevels(smooth, part.Sums[BlockGrid.LevelSum], _shape.Bytes);
            }
        }

        if (rowInBlock == BlockGrid.Side - 1 && _grid.Measures(y))
        {
            Tally(part, _grid.FirstBlock(y) + ((_channel.Origin + _firstColumn) / BlockGrid.Side));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Tally(Part part, int firstBlock)
    {
        int* sums = part.Blocks.SumsOf(firstBlock);
        part.Tally[0] += _blocks;
        for (int sum = 0; sum < BlockGrid.Sums; sum++)
        {
            var columns = (ushort*)part.Sums[sum] + RowShape.Margin + _firstColumn;
            for (int block = 0; block < _blocks; block++, columns += BlockGrid.Side)
            {
                var (first, second) = Vector128.Widen(~Vector128.Load(columns));
                var (third, fourth) = Vector128.Widen(~Vector128.Load(columns + 8));
                sums[(block * BlockGrid.Sums) + sum] = (int)Vector128.Sum(first + second + third + fourth);
            }
        }
    }

    /// <summary>One component's last three rows at each level, its sums for each column, and where they go.</summary>
    private sealed record Part(Component Component, Rows Recent, Rows Sums, GrainBlocks Blocks, long[] Tally)
    {
        public byte* Row(int level, int row) => Recent[(3 * level) + ((row + 3) % 3)];
    }
}
