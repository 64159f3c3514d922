namespace Denoise.FixedPoint;

/// <summary>A part of a row, in bytes. Both ends are whole vectors from the row's start.</summary>
internal readonly record struct Tile(nint Start, nint End)
{
    [MethodImpl(AggressiveInlining)]
    public static Tile Within(int start, int length, int rowBytes) => new(Math.Max(start, 0), Math.Min(start + length, rowBytes));
}
