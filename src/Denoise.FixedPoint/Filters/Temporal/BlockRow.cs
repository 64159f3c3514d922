using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>What is decided for a whole block.</summary>
/// <param name="Move">Where its history is, to a fraction of a sample.</param>
/// <param name="Step">The same to the nearest sample, where its shares are read.</param>
/// <param name="Change">From 0 to 1, how surely it has changed as a whole.</param>
/// <param name="PerNoiseQ18">The reciprocal of its noise in working values, which is over 8.</param>
/// <param name="LeastShareQ15">The least share of the noise that its new means may claim to hold.</param>
/// <param name="BeliefQ15">The share of what shrinkage measured that can be noise here. The rest is texture.</param>
internal readonly record struct BlockPlan(
    Move Move, WholeMove Step, float Change, short PerNoiseQ18, short LeastShareQ15, short BeliefQ15);

/// <summary>The addresses of one row of blocks, and of the history that its moves can reach.</summary>
internal sealed unsafe class BlockRow
{
    private const int Margin = FrameHistory.Margin, HistoryRows = Block + (2 * Margin);

    public BlockRow(WorkingMemory memory, int blocks)
    {
        Samples = (short**)memory.Allocate<nint>((3 * Block) + (2 * HistoryRows));
        Working = Samples + Block;
        Differences = Working + Block;
        Means = Differences + Block + Margin;
        SharesQ8 = (byte**)(Means + HistoryRows);
        Width = blocks * Block;
        ColumnCosts = memory.Allocate<short>(Width);
        Plans = memory.Allocate<BlockPlan>(2 * blocks);
        PlansAbove = Plans + blocks;
    }

    public int Width { get; }

    /// <summary>The row of the channel at which it starts.</summary>
    public int Top { get; private set; }

    /// <summary>An even number: 16, or fewer at the bottom.</summary>
    public int Height { get; private set; }

    /// <summary>By row of the block, the new samples, shifted left to fill 16 bits unsigned.</summary>
    public short** Samples { get; }

    /// <summary>The same as working values.</summary>
    public short** Working { get; }

    /// <summary>Those less their moved history, once a block is planned.</summary>
    public short** Differences { get; }

    /// <summary>By row of the block, from <see cref="Margin"/> above it to as many below, the old means.</summary>
    public short** Means { get; }

    public byte** SharesQ8 { get; }

    /// <summary>For each column, the sum of its absolute differences from the unmoved history.</summary>
    public short* ColumnCosts { get; }

    public BlockPlan* Plans { get; private set; }

    /// <summary>Those of the row before.</summary>
    public BlockPlan* PlansAbove { get; private set; }

    public void MoveTo(int top, int height, RowRing samples, RowRing working, RowRing differences, FrameHistory history)
    {
        (Top, Height) = (top, height);
        BlockPlan* spare = PlansAbove;
        PlansAbove = Plans;
        Plans = spare;
        for (int row = 0; row < height; row++)
        {
            Samples[row] = (short*)samples[top + row];
            Working[row] = (short*)working[top + row];
            Differences[row] = (short*)differences[top + row];
        }

        for (int row = -Margin; row < height + Margin; row++)
        {
            Means[row] = history.OldMeans(top + row);
            SharesQ8[row] = history.OldSharesQ8(top + row);
        }
    }

    /// <summary>A block's mean sample, by two of its rows.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Brightness<V>(nint x)
        where V : struct, ILanes<V>
    {
        short* upper = Samples[Height / 4] + x, lower = Samples[3 * Height / 4] + x;
        int total = 0;
        for (nint i = 0; i < Block; i += V.Count)
        {
            total += V.Total(V.Average(V.Load(upper + i), V.Load(lower + i)));
        }

        return total / Block;
    }

    /// <summary>The share of the noise in a block's history, by the four middles of its quarters.</summary>
    [MethodImpl(AggressiveInlining)]
    public float Share(nint x, WholeMove step)
    {
        byte* upper = SharesQ8[(Height / 4) + step.Down] + x + step.Right;
        byte* lower = SharesQ8[(3 * Height / 4) + step.Down] + x + step.Right;
        return (upper[Block / 4] + upper[3 * Block / 4] + lower[Block / 4] + lower[3 * Block / 4] + 1) * (1 / 1024f);
    }
}
