namespace Denoise.FixedPoint;

/// <summary>Where one of the three levels puts its taps. Coarse levels skip rows, but never columns, so that vectors stay whole.</summary>
/// <param name="Index">0 is the finest. Its taps are 2^Index pixels apart.</param>
/// <param name="RowSpacing">The picture's rows for each of the level's.</param>
/// <param name="RowsPerCoarseRow">The level's rows for each of the next level's.</param>
/// <param name="WarmUp">How many taps above its first row the pools start. The rows held at the top limit it.</param>
/// <param name="LookAhead">How many of its own input rows below a row the level and the coarser ones read.</param>
internal sealed record LevelShape(int Index, int RowSpacing, int RowsPerCoarseRow, int WarmUp, int LookAhead)
{
    public const int Lag = 21;

    /// <summary>Down and up again through the three levels, and the widest pool.</summary>
    public const int Reach = (2 * (1 + 2 + 4)) + (2 * 4);

    private static readonly LevelShape Coarsest = new(2, RowSpacing: 4, RowsPerCoarseRow: 1, WarmUp: 2, LookAhead: 3);

    public static LevelShape[] Full { get; } = [new(0, 1, 1, WarmUp: 8, Lag), new(1, 1, 4, WarmUp: 6, LookAhead: 19), Coarsest];

    /// <summary>The middle level takes every other row.</summary>
    public static LevelShape[] Light { get; } = [new(0, 1, 2, WarmUp: 8, Lag), new(1, 2, 2, WarmUp: 6, LookAhead: 9), Coarsest];

    /// <summary>The level's own rows from one tap to the next.</summary>
    public int RowStep { get; } = (1 << Index) / RowSpacing;

    public int ColumnBytes => sizeof(short) << Index;
}
