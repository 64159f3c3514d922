namespace Denoise.FixedPoint;

/// <summary>The grain in one level's input: the part of each band that does not stand out, plus the coarser levels' grain.</summary>
/// <remarks>
/// With taps one row apart, making row y splits row y + 2, which completes the pools of row y + 1, whose share completes row y.
/// With taps two apart, even and odd rows do the same, each with bands and carried rows of their own.
/// </remarks>
internal sealed unsafe class ShrinkLevel<V> : RowSource
    where V : struct, ILanes<V>
{
    private readonly LevelShape _level;
    private readonly RowSource _input;
    private readonly ShrinkLevel<V>? _coarser;
    private readonly Sensitivity<V> _sensitivity;
    private readonly ShrinkScratch _scratch;
    private readonly Pool* _pools;
    private readonly nint[] _bands;
    private readonly Rows _carried;
    private int _nextSplit;

    public ShrinkLevel(
        RowShape shape, LevelShape level, RowSource input, ShrinkLevel<V>? coarser, Sensitivity<V> sensitivity, ShrinkScratch scratch)
        : base(shape, depth: level.RowSpacing > 1 ? 2 : 1)
    {
        (_level, _input, _coarser, _sensitivity, _scratch) = (level, input, coarser, sensitivity, scratch);
        _pools = shape.Memory.Allocate<Pool>(Pool.Count);
        _bands = [.. Enumerable.Range(0, level.RowStep).Select(_ => (nint)shape.Allocate(ShrinkKernels<V>.BandRows)[0])];
        _carried = shape.Memory.AllocateRows(level.RowStep, CarriedBytes);
    }

    private int CarriedBytes => ShrinkKernels<V>.CarriedRows * Shape.Bytes;

    /// <summary>Takes a frame's settings, in this level and the coarser ones, and pools the rows above the first that is needed.</summary>
    public void Start(int firstRow, GrainNoise noise, double scale)
    {
        Restart();
        _input.Restart();
        for (int pool = 0; pool < Pool.Count; pool++)
        {
            _pools[pool] = Pool.For(pool, _level.Index, noise, scale);
        }

        // The coarser level reads from further up, so it goes first.
        _coarser?.Start(CoarseRowAt(firstRow - _level.RowStep), noise, scale);
        new Span<byte>(_carried[0], _level.RowStep * CarriedBytes).Clear();
        for (_nextSplit = firstRow - (_level.WarmUp * _level.RowStep); _nextSplit < firstRow; _nextSplit++)
        {
            Split(_nextSplit);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void Make(int y, byte* row)
    {
        for (; _nextSplit <= y + (2 * _level.RowStep); _nextSplit++)
        {
            // The coarser levels use the scratch rows too, so they must finish before this one starts.
            int above = _nextSplit - _level.RowStep;
            byte* coarse = CoarseGrain(above);
            short* bands = Split(_nextSplit);
            ShrinkKernels<V>.Shrink(
                bands, (short*)_carried[Phase(above)], _scratch.Pooled, _sensitivity[above * _level.RowSpacing], coarse,
                _scratch.Split, _pools, _level.ColumnBytes, Shape.Bytes);
        }

        ShrinkKernels<V>.GatherAlong(_scratch.Split, row, _level.ColumnBytes, Shape.Bytes);
    }

    private int Phase(int y) => y & (_level.RowStep - 1);

    private int CoarseRowAt(int y) => y >> int.Log2(_level.RowsPerCoarseRow);

    /// <summary>Splits and pools a row. Returns the bands of the row one tap above, which last until the next split.</summary>
    [MethodImpl(AggressiveOptimization)]
    private short* Split(int y)
    {
        Taps.Down<V>(_input[y - _level.RowStep], _input[y], _input[y + _level.RowStep], _scratch.Split, Shape.Bytes);
        byte* bands = _scratch.SpareBands;
        ShrinkKernels<V>.Analyse(
            _scratch.Split, (short*)bands, (short*)_carried[Phase(y)], _scratch.Pooled, _pools, _level.ColumnBytes, Shape.Bytes);
        _scratch.SpareBands = (byte*)_bands[Phase(y)];
        _bands[Phase(y)] = (nint)bands;
        return (short*)_scratch.SpareBands;
    }

    [MethodImpl(AggressiveOptimization)]
    private byte* CoarseGrain(int y)
    {
        if (_coarser is null)
        {
            return _scratch.Zeros;
        }

        int above = CoarseRowAt(y), past = y & (_level.RowsPerCoarseRow - 1);
        if (past == 0)
        {
            return _coarser[above];
        }

        ShrinkKernels<V>.Between(_coarser[above], _coarser[above + 1], (past << 15) / _level.RowsPerCoarseRow, _scratch.Coarse, Shape.Bytes);
        return _scratch.Coarse;
    }
}
