namespace Denoise.FixedPoint;

/// <summary>The levels that a picture uses, whatever its container.</summary>
/// <param name="Low">Where its areas start. A single sample may be lower.</param>
/// <param name="High">Where they end.</param>
/// <param name="Highest">Its highest sample.</param>
/// <param name="White">The level at which it clips, or null if it does not reach one.</param>
internal readonly record struct SampleRange(int Low, int High, int Highest, int? White)
{
    // Pure red has a luma of a quarter, so a colour is at most three times as far from it on one side as on the other.
    private const int MostLopsided = 3;

    /// <summary>All that a container can hold.</summary>
    public static SampleRange Whole(int maxValue) => new(0, maxValue, maxValue, maxValue);

    public static SampleRange Of(GrainBlocks blocks, int maxValue, int countStep)
    {
        int low = maxValue, high = 0, highest = 0;
        for (int number = 0; number < blocks.Measured; number++)
        {
            var (least, most) = blocks.Extremes(number);
            int level = (int)blocks.Level(number);
            low = Math.Min(low, Math.Max(least, level - (MostLopsided * (most - level))));
            high = Math.Max(high, Math.Min(most, level + (MostLopsided * (level - least))));
            highest = Math.Max(highest, most);
        }

        // A converter's top count is all ones, in at least eight bits, and may be shifted left.
        int allOnes = (1 << Math.Max(Lane.BitLength(highest), 8)) - 1;
        bool clips = highest + countStep > Math.Min(allOnes, maxValue);
        return blocks.Measured == 0 ? Whole(maxValue) : new(low, high, highest, clips ? Math.Min(highest, maxValue) : null);
    }
}
