namespace Denoise.FixedPoint;

/// <summary>Where a level puts its taps. Coarse levels skip rows, but never columns, so that vectors stay whole.</summary>
/// <param name="Index">0 is the finest. Its taps are 2^Index pixels apart.</param>
/// <param name="RowSpacing">The picture's rows for each of the level's.</param>
/// <param name="Coarser">The next level, if any.</param>
internal sealed record LevelShape(int Index, int RowSpacing, LevelShape? Coarser)
{
    /// <summary>Down and up again through the three levels, and the widest pool.</summary>
    public const int Reach = (2 * (1 + 2 + 4)) + (2 * 4);

    /// <summary>The middle level takes every row: skipping half would cost a tenth of a decibel.</summary>
    public static LevelShape Luma { get; } = new(0, 1, new(1, 1, new(2, 4, null)));

    public static LevelShape Chroma { get; } = new(0, 1, new(1, 2, new(2, 4, null)));

    public static int Lag { get; } = Math.Max(Luma.LookAhead, Chroma.LookAhead);

    /// <summary>The level's own rows from one tap to the next.</summary>
    public int RowStep { get; } = (1 << Index) / RowSpacing;

    /// <summary>The level's rows for each of the next level's.</summary>
    public int RowsPerCoarseRow { get; } = (Coarser?.RowSpacing ?? RowSpacing) / RowSpacing;

    public int ColumnBytes => sizeof(short) << Index;

    /// <summary>The rows above the first that is needed at which the pools start. The coarsest then reads 23 rows up.</summary>
    public int WarmUp => Coarser is null ? 2 : 6;

    /// <summary>The furthest below a row that its grain depends on, in the level's rows. The pattern repeats within 8.</summary>
    public int LookAhead => Enumerable.Range(0, 8).Max(y => LastInput(y) - y);

    private int LastInput(int y)
    {
        int endOfPair = (y + RowStep) | 1;
        int coarse = Coarser?.LastInput((endOfPair + RowsPerCoarseRow - 1) / RowsPerCoarseRow) ?? endOfPair;
        return (coarse * RowsPerCoarseRow) + RowStep;
    }
}
