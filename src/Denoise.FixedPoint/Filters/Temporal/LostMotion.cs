using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>Whether a frame's differences can be taken for noise.</summary>
internal enum Tracking
{
    Held,

    /// <summary>They may be of a fast pan or turn, or of rain. The frame is not measured, but averaging goes on.</summary>
    Doubtful,

    /// <summary>The picture surely moves too fast to follow. The frame is not measured, and the next is not averaged.</summary>
    Lost,
}

/// <summary>
/// Notices when the whole picture moves faster than the search follows. The differences are then texture, which would be measured
/// as a camera's correlated noise, and averaged away.
/// </summary>
internal sealed unsafe class LostMotion(int capacity, WorkingMemory memory)
{
    private readonly float* _changes = memory.Allocate<float>(capacity), _contrasts = memory.Allocate<float>(capacity);
    private readonly float* _differences = memory.Allocate<float>(capacity), _overNoise = memory.Allocate<float>(capacity);

    /// <param name="blocks">Those of the last frame, in reading order.</param>
    /// <param name="noise">The noise as it was before that frame.</param>
    /// <param name="agreeingMoves">The share of neighbours that agreed on a move in that frame.</param>
    public Tracking Judge(ReadOnlySpan<BlockNoise> blocks, TemporalNoise noise, double agreeingMoves)
    {
        var tracking = ByMatches(blocks, noise, agreeingMoves);
        bool isOutrun = tracking == Tracking.Held && agreeingMoves > LostCameraMoves && OutrunsSearch(blocks);
        return isOutrun ? Tracking.Doubtful : tracking;
    }

    [MethodImpl(AggressiveOptimization)]
    private static bool OutrunsSearch(ReadOnlySpan<BlockNoise> blocks)
    {
        int outrun = 0;
        foreach (ref readonly var block in blocks)
        {
            outrun += Math.Max(Math.Abs(block.Move.Right), Math.Abs(block.Move.Down)) > OutrunMove ? 1 : 0;
        }

        return blocks.Length >= FewestLostBlocks && outrun > MostOutrunShare * blocks.Length;
    }

    [MethodImpl(AggressiveOptimization)]
    private Tracking ByMatches(ReadOnlySpan<BlockNoise> blocks, TemporalNoise noise, double agreeingMoves)
    {
        int matched = 0, count = blocks.Length - 1;
        foreach (ref readonly var block in blocks)
        {
            matched += block.IsMatched ? 1 : 0;
        }

        if (blocks.Length < FewestLostBlocks || matched >= MostMatchedShare * blocks.Length)
        {
            return Tracking.Held;
        }

        // Each block is compared with the one before it, so a change of light cancels.
        for (int i = 0; i < count; i++)
        {
            ref readonly BlockNoise before = ref blocks[i], block = ref blocks[i + 1];
            _changes[i] = Math.Abs(block.MeanChange - before.MeanChange);
            _contrasts[i] = Math.Abs(block.Brightness - before.Brightness);
            _differences[i] = block.OfAllDifferences;
            _overNoise[i] = (float)(block.OfAllDifferences / Math.Max(noise.At(block.Brightness), 1));
        }

        float change = Ranking.Select(_changes, count, count / 2), contrast = Ranking.Select(_contrasts, count, count / 2);
        float difference = Ranking.Select(_differences, count, count / 2);
        if (change <= LostChangePerContrast * contrast || change <= UnfoundChangePerDifference * difference)
        {
            return Tracking.Held;
        }

        bool agrees = agreeingMoves > LostCameraMoves;
        bool flows = Flow(blocks) > LostFlow + (FlowByChance / Math.Sqrt(blocks.Length));
        if (change <= LostChangePerDifference * difference)
        {
            return flows && !agrees ? Tracking.Lost : Tracking.Held;
        }

        float quiet = Ranking.Select(_overNoise, count, (int)(MovingQuietShare * count));
        bool isUneven = Ranking.Select(_overNoise, count, (int)(SpreadShare * count))
            > (noise.Tracking == Tracking.Held ? DoubtfulSpread : StillDoubtfulSpread) * quiet;
        return agrees || flows ? Tracking.Lost
            : (isUneven || change > DoubtfulChangePerDifference * difference)
                && change > DoubtfulChangePerContrast * contrast ? Tracking.Doubtful
            : Tracking.Held;
    }

    /// <summary>How far the blocks that slope one way have brightened, and the others darkened. It is 1 if all have.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Flow(ReadOnlySpan<BlockNoise> blocks)
    {
        for (int i = 0; i < blocks.Length; i++)
        {
            _changes[i] = blocks[i].MeanChange;
        }

        float usual = Ranking.Select(_changes, blocks.Length, blocks.Length / 2);
        int right = 0, down = 0;
        foreach (ref readonly var block in blocks)
        {
            int sign = Math.Sign(block.MeanChange - usual);
            (right, down) = (right + (sign * block.Slopes.Right), down + (sign * block.Slopes.Down));
        }

        return Math.Sqrt((right * (double)right) + (down * (double)down)) / blocks.Length;
    }
}
