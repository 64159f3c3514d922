namespace Denoise.FixedPoint;

/// <summary>
/// The grain in one level's input: the part of each band that does not stand out, plus the coarser levels' grain.
/// </summary>
/// <remarks>
/// Rows go through in pairs, which share their pools. A pair completes the grain of its first row and of the one above.
/// </remarks>
internal sealed unsafe class ShrinkLevel<V>(
    RowShape shape, int level, RowSource input, ShrinkLevel<V>? coarser, Sensitivity<V> sensitivity, ShrinkScratch scratch)
    : RowSource(shape, depth: 3)
    where V : struct, ILanes<V>
{
    // Each loop looks to the side, so it runs this far behind the one before. Together they take the row a tile at a time.
    private const int SkewBytes = 64, TileBytes = ShrinkScratch.BandBytes - SkewBytes;

    private RowPair _pair = new()
    {
        Bands = scratch.Bands,
        Spread = scratch.Spread,
        Pooled = shape.Allocate(Pool.Count),
        Pools = shape.Memory.Allocate<Pool>(Pool.Count),
        Carried = shape.Allocate(ShrinkKernel<V>.CarriedRows)[0],
        Step = Levels.TapBytes(level),
    };

    /// <summary>
    /// Takes a frame's settings, in this level and the coarser ones, and pools the rows above the first that is needed.
    /// </summary>
    public void Start(GrainNoise noise, double scale)
    {
        for (int pool = 0; pool < Pool.Count; pool++)
        {
            _pair.Pools[pool] = Pool.For(pool, level, noise, scale);
        }

        input.Restart();
        new Span<byte>(_pair.Pooled[0], Pool.Count * Shape.Bytes).Clear();
        Restart(Levels.FirstPair - Levels.WarmUp(level) - 1);

        // The coarser level reads from further up, so it goes first.
        coarser?.Start(noise, scale);
        _ = this[Levels.FirstPair - 2];
    }

    [MethodImpl(AggressiveOptimization)]
    protected override int Make(int y)
    {
        // Whatever makes these rows uses the scratch rows too, so all are fetched before the work starts.
        int first = y + 1;
        bool hasCoarse = coarser is not null && first >= Levels.FirstPair;
        _pair.CoarseFirst = hasCoarse ? coarser![first / 2] : scratch.Zeros;
        _pair.CoarseBelow = hasCoarse ? coarser![(first / 2) + 1] : scratch.Zeros;
        _pair.Above = input[first - 1];
        _pair.First = input[first];
        _pair.Second = input[first + 1];
        _pair.Below = input[first + 2];
        _pair.Sensitivity = sensitivity[first * (1 << level)];
        byte* upper = Slot(y), lower = Slot(y + 1);
        for (int start = 0, bytes = Shape.Bytes; start < bytes + (2 * SkewBytes); start += TileBytes)
        {
            AnalyseKernel<V>.Run(_pair, Tile.Within(start, TileBytes, bytes));
            ShrinkKernel<V>.Run(_pair, Tile.Within(start - SkewBytes, TileBytes, bytes));
            ShrinkKernel<V>.GatherAlong(_pair, upper, lower, Tile.Within(start - (2 * SkewBytes), TileBytes, bytes));
        }

        return y + 2;
    }
}
