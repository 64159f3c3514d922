namespace Denoise.FixedPoint;

/// <summary>A part of a row, in bytes. Both ends are whole vectors from the row's start.</summary>
/// <param name="Origin">Where it would start if the row had no ends.</param>
/// <param name="Start">Where it starts.</param>
/// <param name="End">Where it ends.</param>
internal readonly record struct Tile(nint Origin, nint Start, nint End)
{
    /// <summary>The loops take a row this much at a time.</summary>
    public const int Bytes = 1024;

    /// <summary>A loop that looks to the side runs this far behind the one before it.</summary>
    public const int SkewBytes = 64;

    /// <summary>How far into its <see cref="TileRows"/> it starts.</summary>
    public nint Inset => Start - Origin;

    [MethodImpl(AggressiveInlining)]
    public static Tile At(int origin, int rowBytes) => new(origin, Math.Max(origin, 0), Math.Min(origin + Bytes, rowBytes));
}
