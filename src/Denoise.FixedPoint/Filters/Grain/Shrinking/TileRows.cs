namespace Denoise.FixedPoint;

/// <summary>
/// Rows that one loop leaves for the next, a <see cref="Tile"/> at a time, so that they never leave the first-level cache. In
/// front of the tile lies the end of the one before, for a loop that looks to the side.
/// </summary>
internal readonly unsafe struct TileRows(WorkingMemory memory, int count)
{
    /// <summary>Bytes from one row to the next. As a constant, it lets one register address them all.</summary>
    public const int Pitch = KeptBytes + Tile.Bytes;

    private const int KeptBytes = 2 * Tile.SkewBytes;

    /// <summary>Where the tile starts in the first row.</summary>
    public byte* First { get; } = memory.AllocateScratch<byte>(count * Pitch) + KeptBytes;

    /// <summary>Moves on by a tile.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Slide()
    {
        for (byte* kept = First - KeptBytes, end = kept + (count * Pitch); kept < end; kept += Pitch)
        {
            Unsafe.CopyBlock(kept, kept + Tile.Bytes, KeptBytes);
        }
    }
}
