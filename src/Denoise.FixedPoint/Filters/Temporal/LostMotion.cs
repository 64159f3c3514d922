using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Notices when the whole picture moves faster than the search follows. The differences are then texture, which would be measured
/// as a camera's correlated noise, and averaged away.
/// </summary>
internal sealed unsafe class LostMotion(int capacity, WorkingMemory memory)
{
    private readonly float* _changes = memory.Allocate<float>(capacity), _contrasts = memory.Allocate<float>(capacity);
    private readonly float* _differences = memory.Allocate<float>(capacity), _overNoise = memory.Allocate<float>(capacity);

    /// <param name="blocks">Those of the last frame, in reading order.</param>
    /// <param name="noise">The noise as it was before that frame, and whether the motion was lost then.</param>
    /// <param name="agreeingMoves">The share of neighbours that agreed on a move in that frame.</param>
    [MethodImpl(AggressiveOptimization)]
    public bool IsShownBy(ReadOnlySpan<BlockNoise> blocks, TemporalNoise noise, double agreeingMoves)
    {
        int matched = 0, count = blocks.Length - 1;
        foreach (ref readonly var block in blocks)
        {
            matched += block.IsMatched ? 1 : 0;
        }

        if (blocks.Length < FewestLostBlocks || matched >= MostMatchedShare * blocks.Length)
        {
            return false;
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

        float change = Ranking.Select(_changes, count, count / 2);
        float quiet = Ranking.Select(_overNoise, count, (int)(MovingQuietShare * count));
        float usual = Ranking.Select(_overNoise, count, (int)(SpreadShare * count));
        float difference = Ranking.Select(_differences, count, count / 2);
        bool isNoBlotchyNoise = usual > (noise.IsLost ? StillLostSpread : LostSpread) * quiet
            || agreeingMoves > LostCameraMoves || change > SureChangePerDifference * difference;
        return change > LostChangePerContrast * Ranking.Select(_contrasts, count, count / 2)
            && change > LostChangePerDifference * difference && isNoBlotchyNoise;
    }
}
