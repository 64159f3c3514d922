namespace Denoise.FixedPoint;

/// <summary>
/// The lowest and the highest level that a channel was seen to take. Impulses reach both ends of what a camera or a link can
/// send, so this is their size, whatever the container's white and whatever offset was added.
/// </summary>
/// <param name="Black">The lowest.</param>
/// <param name="White">The highest.</param>
/// <param name="Step">The levels from one count to the next, which is more than 1 where counts were shifted left.</param>
internal readonly record struct LevelRange(int Black, int White, int Step = 1)
{
    public int Span => White - Black;

    /// <summary>The value of the highest bit that a sample has set.</summary>
    public int TopBit => (1 << Lane.BitLength(White)) >> 1;

    /// <summary>The bits of a count.</summary>
    public int Bits => Lane.BitLength(White / Step);

    /// <summary>How far from an extreme a sample is beside it. The next count always is.</summary>
    public int Beside => Math.Max(Levels(ImpulseTuning.BesideParts) - 1, Step);

    /// <summary>So many 256ths of the range, in levels, rounded up.</summary>
    public int Levels(int parts) => ((parts * (Span + 1)) + 255) >> 8;
}
