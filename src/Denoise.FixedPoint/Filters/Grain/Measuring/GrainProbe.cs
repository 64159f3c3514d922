using System.Runtime.Intrinsics;
using static Denoise.FixedPoint.Taps;

namespace Denoise.FixedPoint;

/// <summary>Sums the magnitudes of two bands at each of three octaves, in the blocks of a <see cref="BlockGrid"/>.</summary>
/// <remarks>
/// Each octave takes every other row of the one before. Rows that are in no block and above none cost nothing. Lanes are twice
/// as wide as a sample, so that the same counts read the same in every container.
/// </remarks>
internal sealed unsafe class GrainProbe<TSample, V> : Probe
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    // Brightness and extremes are taken on one row in this many.
    private const int LevelSpacing = 4;

    // A cell has 16 magnitudes: two bands, in four columns of two of its four rows. Their low two bits are 0, even in a mix.
    private const int CellBits = 2, CellRows = 4;

    private readonly Channel _channel;
    private readonly BlockGrid _grid;
    private readonly RowShape _shape;
    private readonly CountStepProbe<TSample> _countStep;
    private readonly bool _isMosaic;
    private readonly int _colors;
    private readonly Rows _samples;

    // What all components share: the sums of levels, the highest samples and the complements of the lowest.
    private readonly Rows _common;

    // Takes what nobody reads again: the coarsest low band, the brightness, and what only the finest octave is asked for.
    private readonly byte* _spare;

    private readonly Part[] _parts;
    private readonly int _blocks;

    public GrainProbe(Channel channel, GrainEstimator[] estimators)
        : base(reach: BlockGrid.Above - 1)
    {
        (_channel, _grid, _shape) = (channel, estimators[0].Grid, new RowShape(channel.Width, channel.Memory, V.Bits / 8));
        (_colors, _isMosaic) = (estimators[0].Component.Quarters().Length, estimators[0].IsMosaic);
        _countStep = new(channel, estimators[0].CountStep);
        _samples = channel.Memory.AllocateRows(_colors, _shape.Length * sizeof(TSample));
        _common = _shape.Allocate(BlockGrid.Sums - BlockGrid.LevelSum);
        _spare = _shape.Allocate(1)[0];
        _parts = [.. estimators.Select(estimator => new Part(
            estimator, _shape.Allocate(3 * Octaves.Count), _shape.Allocate(BlockGrid.LevelSum), _shape.Allocate(2),
            estimator.NewTally(channel.Memory)))];

        // Strips meet at the edges of blocks. Interlaced video is measured in its first field.
        _blocks = channel.Strip.Field == 0 ? (channel.OwnedEnd - channel.OwnedFirst) / BlockGrid.Side : 0;
    }

    // Bytes get there at a deviation of over half their range, and deeper samples never.
    private static int FullCell => V.Bits == 16 ? short.MaxValue : BlockGrid.FullCell;

    // Turns a signed short into an unsigned one in the same order. Wider lanes stay signed.
    private static V Sign
    {
        [MethodImpl(AggressiveInlining)]
        get => V.Of(V.Bits == 16 ? SignBit : 0);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Observe(Rows rows, int count, int firstRow)
    {
        _countStep.Observe(rows, count, firstRow);
        int colorsInRow = _isMosaic ? 2 : _colors;
        for (int i = 0; i < count && _blocks > 0; i++)
        {
            var (y, rowInCell) = Math.DivRem(firstRow + i, _isMosaic ? 2 : 1);
            if (!_grid.Measures(y) && !_grid.Measures(y + BlockGrid.Above))
            {
                continue;
            }

            for (int color = 0; color < colorsInRow; color++)
            {
                var kept = (TSample*)_samples[(rowInCell * colorsInRow) + color];
                Rows.Copy(rows[i] + (color * _channel.Strip.ChannelPitch), kept + RowShape.Margin, _channel.RowBytes);
                _shape.Mirror(kept);
            }

            if ((rowInCell + 1) * colorsInRow == _colors)
            {
                See(y);
            }
        }
    }

    /// <summary>
    /// Adds the magnitudes of a row's two bands to their columns' sums, counts where both are 0, and writes its low band
    /// and what each column adds to a cell.
    /// </summary>
    /// <remarks>
    /// A sum of 16 bits stops when it is full. Eight rows of noise get there at a deviation of a third of the range.
    /// </remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Accumulate(
        byte* above, byte* centre, byte* below, byte* curves, byte* slopes, byte* dead, byte* cells, byte* smooth,
        nint step, nint bytes)
    {
        V sign = Sign;
        for (nint x = 0; x < bytes; x += V.Bits / 8 * V.Count)
        {
            nint left = x - step, right = x + step;
            Taps<V> a = Along<V>(above, left, x, right), b = Along<V>(centre, left, x, right);
            Taps<V> c = Along<V>(below, left, x, right);
            V ofCurves = V.Abs(new Taps<V>(a.Curve ^ sign, b.Curve ^ sign, c.Curve ^ sign).Curve);
            V ofSlopes = V.Abs(new Taps<V>(a.Slope ^ sign, b.Slope ^ sign, c.Slope ^ sign).Slope);
            Put(curves, x, Add(At<V>(curves, x), ofCurves));
            Put(slopes, x, Add(At<V>(slopes, x), ofSlopes));
            Put(dead, x, At<V>(dead, x) - V.Equal(ofCurves | ofSlopes, default));
            Put(cells, x, (ofCurves + ofSlopes) >>> CellBits);
            Put(smooth, x, new Taps<V>(a.Low, b.Low, c.Low).Low);
        }
    }

    /// <summary>Follows the calmest of the cells that start one column left of each.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void CompareCells(byte* upper, byte* lower, byte* calmest, nint bytes)
    {
        V full = V.Of(FullCell);
        for (nint x = 0, step = V.Bits / 8; x < bytes; x += step * V.Count)
        {
            V left = Both(upper, lower, x - step) + Both(upper, lower, x);
            V cell = Add(left, Both(upper, lower, x + step) + Both(upper, lower, x + (2 * step)));
            Put(calmest, x, V.Max(At<V>(calmest, x), full - V.MinUnsigned(cell, full)));
        }

        [MethodImpl(AggressiveInlining)]
        static V Both(byte* upper, byte* lower, nint x) => At<V>(upper, x) + At<V>(lower, x);
    }

    [MethodImpl(AggressiveInlining)]
    private static V Add(V sum, V more) => V.Bits == 16 ? V.AddOrFull(sum, more) : sum + more;

    // A difference of colours starts from the middle of the lane, so that it is never below 0.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Mix(Component component, byte* target, bool isDifference)
    {
        var quarters = component.Quarters();
        V start = isDifference ? Sign : default;
        for (int color = 0; color < quarters.Length; color++)
        {
            V weight = V.Of(quarters[color] << (BlockGrid.FractionBits - 2)), kept = V.Of(color == 0 ? 0 : -1);
            var samples = (TSample*)_samples[color];
            for (nint x = 0, bytes = _shape.Bytes; x < bytes; x += V.Bits / 8 * V.Count, samples += V.Count)
            {
                Put(target, x, V.Select(kept, At<V>(target, x), start) + (V.Load(samples) * weight));
            }
        }
    }

    /// <summary>
    /// Adds a quarter of each level, so that a block's four rows fit, and follows the extremes of every colour.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void AccumulateLevels(byte* levels)
    {
        byte* sums = _common[0], highest = _common[1], lowest = _common[2];
        V all = V.Of(ushort.MaxValue);
        for (nint x = 0, i = 0, bytes = _shape.Bytes; x < bytes; x += V.Bits / 8 * V.Count, i += V.Count)
        {
            V least = V.Load((TSample*)_samples[0] + i), most = least;
            for (int color = 1; color < _colors; color++)
            {
                V sample = V.Load((TSample*)_samples[color] + i);
                (least, most) = (V.Min(least, sample), V.Max(most, sample));
            }

            Put(sums, x, At<V>(sums, x) + (At<V>(levels, x) >>> 2));
            Put(highest, x, V.Max(At<V>(highest, x), most));
            Put(lowest, x, V.Min(At<V>(lowest, x) ^ all, least) ^ all);
        }
    }

    private void See(int y)
    {
        int rowInBlock = (y + BlockGrid.Side - BlockGrid.Above) % BlockGrid.Side;
        if (rowInBlock == 0)
        {
            Start();
        }

        foreach (var part in _parts)
        {
            Mix(part.Estimator.Component, part.Row(0, y), part.Estimator.Component is not (Component.Plain or Component.Luma));

            // Each odd row of an octave completes the taps about the row before it, whose low band is the next octave's next row.
            for (int octave = 0, row = y; octave < Octaves.Count && row % 2 == 1; octave++, row /= 2)
            {
                byte* smooth = octave < Octaves.Coarsest ? part.Row(octave + 1, row / 2) : _spare;
                byte* dead = octave == 0 ? part.Sums[BlockGrid.DeadCount] : _spare;
                byte* cells = octave == 0 ? part.Cells[row / 2 % 2] : _spare;
                Accumulate(
                    part.Row(octave, row - 2), part.Row(octave, row - 1), part.Row(octave, row), part.Sums[2 * octave],
                    part.Sums[(2 * octave) + 1], dead, cells, smooth, V.Bits / 8 << octave, _shape.Bytes);
            }

            if (y % CellRows == CellRows - 1)
            {
                CompareCells(part.Cells[0], part.Cells[1], part.Sums[BlockGrid.CalmestCell], _shape.Bytes);
            }
        }

        if (_grid.Measures(y) && rowInBlock % LevelSpacing == LevelSpacing / 2)
        {
            if (_isMosaic)
            {
                Mix(Component.CellMean, _spare, isDifference: false);
            }

            AccumulateLevels(_isMosaic ? _spare : _parts[0].Row(0, y));
        }

        for (int i = 0; i < _parts.Length && rowInBlock == BlockGrid.Side - 1 && _grid.Measures(y); i++)
        {
            Tally(_parts[i], _grid.FirstBlock(y) + ((_channel.Origin + _channel.OwnedFirst) / BlockGrid.Side));
        }
    }

    private void Start()
    {
        new Span<byte>(_common[0], 2 * _shape.Bytes).Clear();
        for (nint x = 0; x < _shape.Bytes; x += V.Bits / 8 * V.Count)
        {
            Put(_common[2], x, V.Of(_channel.MaxValue ^ ushort.MaxValue));
        }

        foreach (var part in _parts)
        {
            new Span<byte>(part.Sums[0], BlockGrid.LevelSum * _shape.Bytes).Clear();
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Tally(Part part, int firstBlock)
    {
        int* sums = part.Estimator.Blocks.SumsOf(firstBlock);
        part.Tally[0] += _blocks;
        for (int sum = 0; sum < BlockGrid.Sums; sum++)
        {
            byte* columns = (sum < BlockGrid.LevelSum ? part.Sums[sum] : _common[sum - BlockGrid.LevelSum])
                + ((RowShape.Margin + _channel.OwnedFirst) * V.Bits / 8);
            int lacking = sum == BlockGrid.CalmestCell ? BlockGrid.FullCell - FullCell : 0;
            for (int block = 0; block < _blocks; block++, columns += BlockGrid.Side * V.Bits / 8)
            {
                var (a, b) = Eight(columns, 0);
                var (c, d) = Eight(columns, 8);
                sums[(block * BlockGrid.Sums) + sum] = (int)(sum is < BlockGrid.Highest and not BlockGrid.CalmestCell
                    ? Vector128.Sum(a + b + c + d)
                    : Greatest(Vector128.Max(Vector128.Max(a, b), Vector128.Max(c, d)))) + lacking;
            }
        }

        static uint Greatest(Vector128<uint> four) => Math.Max(Math.Max(four[0], four[1]), Math.Max(four[2], four[3]));

        [MethodImpl(AggressiveInlining)]
        static (Vector128<uint>, Vector128<uint>) Eight(byte* row, int from) => V.Bits == 16
            ? Vector128.Widen(Vector128.Load((ushort*)row + from))
            : (Vector128.Load((uint*)row + from), Vector128.Load((uint*)row + from + 4));
    }

    /// <summary>One component's last three rows at each octave, its sums for each column, and where they go.</summary>
    private sealed record Part(GrainEstimator Estimator, Rows Recent, Rows Sums, Rows Cells, long[] Tally)
    {
        public byte* Row(int octave, int row) => Recent[(3 * octave) + ((row + 3) % 3)];
    }
}
