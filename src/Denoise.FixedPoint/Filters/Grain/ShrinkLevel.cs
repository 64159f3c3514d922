namespace Denoise.FixedPoint;

/// <summary>The grain in one level's input: the part of each band that does not stand out, plus the coarser levels' grain.</summary>
/// <remarks>Rows go through in pairs, which share their pools. A pair completes the two rows that are one tap above it.</remarks>
internal sealed unsafe class ShrinkLevel<V> : RowSource
    where V : struct, ILanes<V>
{
    // Each loop looks to the side, so it runs this far behind the one before. Together they take the row a tile at a time.
    private const int SkewBytes = 64, TileBytes = ShrinkScratch.BandBytes - SkewBytes;

    private readonly LevelShape _level;
    private readonly RowSource _input;
    private readonly ShrinkLevel<V>? _coarser;
    private readonly Sensitivity<V> _sensitivity;
    private readonly ShrinkScratch _scratch;
    private readonly Pool* _pools;
    private readonly Rows _pooled;
    private readonly Rows _carried;
    private int _firstPair;

    public ShrinkLevel(
        RowShape shape, LevelShape level, RowSource input, ShrinkLevel<V>? coarser, Sensitivity<V> sensitivity, ShrinkScratch scratch)
        : base(shape, depth: level.RowSpacing > 1 ? 3 : 2)
    {
        (_level, _input, _coarser, _sensitivity, _scratch) = (level, input, coarser, sensitivity, scratch);
        _pools = shape.Memory.Allocate<Pool>(Pool.Count);
        _pooled = shape.Allocate(Pool.Count);
        _carried = shape.Memory.AllocateRows(level.RowStep, ShrinkKernels<V>.CarriedRows * shape.Bytes);
    }

    /// <summary>Takes a frame's settings, in this level and the coarser ones, and pools the rows above the first that is needed.</summary>
    public void Start(int firstRow, GrainNoise noise, double scale)
    {
        for (int pool = 0; pool < Pool.Count; pool++)
        {
            _pools[pool] = Pool.For(pool, _level.Index, noise, scale);
        }

        _firstPair = (firstRow - _level.RowStep) & ~1;
        _input.Restart();
        new Span<byte>(_pooled[0], Pool.Count * Shape.Bytes).Clear();
        Restart(_firstPair - _level.WarmUp - _level.RowStep);

        // The coarser level reads from further up, so it goes first.
        _coarser?.Start(CoarseRowAt(_firstPair), noise, scale);
        _ = this[_firstPair - _level.RowStep - 1];
    }

    [MethodImpl(AggressiveOptimization)]
    protected override int Make(int y)
    {
        // Whatever makes these rows uses the scratch rows too, so all must be fetched before the work starts.
        int step = _level.RowStep, first = y + step;
        byte* coarse0 = CoarseGrain(first), coarse1 = CoarseGrain(first + 1);
        byte* above0 = _input[first - step], above1 = _input[first + 1 - step], centre0 = _input[first], centre1 = _input[first + 1];
        byte* below0 = _input[first + step], below1 = _input[first + 1 + step];
        byte* grain0 = Slot(y), grain1 = Slot(y + 1);
        Rows split0 = _scratch.Split, split1 = split0.Skip(3);
        var pair = new RowPair(
            _scratch.Split, _scratch.Bands, _pooled, _pools, _sensitivity[first * _level.RowSpacing], coarse0, coarse1,
            _carried[0], _carried[step - 1], _level.ColumnBytes);
        for (int start = 0, bytes = Shape.Bytes; start < bytes + (3 * SkewBytes); start += TileBytes)
        {
            var tile = Tile.Within(start, TileBytes, bytes);
            Taps.Down<V>(above0, centre0, below0, split0, tile);
            Taps.Down<V>(above1, centre1, below1, split1, tile);
            ShrinkKernels<V>.Analyse(pair, Tile.Within(start - SkewBytes, TileBytes, bytes));
            ShrinkKernels<V>.Shrink(pair, Tile.Within(start - (2 * SkewBytes), TileBytes, bytes));
            tile = Tile.Within(start - (3 * SkewBytes), TileBytes, bytes);
            ShrinkKernels<V>.GatherAlong(split0, grain0, pair.Step, tile);
            ShrinkKernels<V>.GatherAlong(split1, grain1, pair.Step, tile);
        }

        return y + 2;
    }

    private int CoarseRowAt(int y) => y >> int.Log2(_level.RowsPerCoarseRow);

    [MethodImpl(AggressiveOptimization)]
    private byte* CoarseGrain(int y)
    {
        if (_coarser is null || y < _firstPair)
        {
            return _scratch.Zeros;
        }

        int above = CoarseRowAt(y), past = y & (_level.RowsPerCoarseRow - 1);
        if (_level.RowsPerCoarseRow == 1)
        {
            return _coarser[y];
        }

        // The row below is fetched even where it has no share, so that making it cannot spoil the pair's first row.
        byte* upper = _coarser[above], lower = _coarser[above + 1], between = _scratch.Coarse[y & 1];
        if (past == 0)
        {
            return upper;
        }

        ShrinkKernels<V>.Between(upper, lower, (past << 15) / _level.RowsPerCoarseRow, between, Shape.Bytes);
        return between;
    }
}
