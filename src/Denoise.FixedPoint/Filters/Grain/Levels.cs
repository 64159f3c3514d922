namespace Denoise.FixedPoint;

/// <summary>
/// The geometry of the three levels. Each has half the rows of the one before, and its taps twice as far apart along them. No
/// level skips columns, so vectors stay whole.
/// </summary>
internal static class Levels
{
    public const int Coarsest = GrainNoise.Levels - 1;

    /// <summary>Down and up again through the levels, and the widest pool.</summary>
    public const int Reach = (2 * (1 + 2 + 4)) + (2 * 4);

    /// <summary>The pair that every level starts from. Row 0 needs row −1, which needs the coarser level's row −1.</summary>
    public const int FirstPair = -2;

    /// <summary>How many of its own input rows below a row a level and the coarser ones read, at most.</summary>
    public static int LookAhead(int level) => level == Coarsest ? 3 : (2 * LookAhead(level + 1)) + 4;

    /// <summary>
    /// The rows above <see cref="FirstPair"/> at which a level's pools start. The coarsest then reads 23 pixels up.
    /// </summary>
    public static int WarmUp(int level) => level == Coarsest ? 2 : 6;

    public static int TapBytes(int level) => sizeof(short) << level;
}
