namespace Denoise.FixedPoint;

/// <summary>
/// Rows with room on both sides, mirrored at the edges. A repeated edge would make an impulse there its own neighbour.
/// </summary>
internal static unsafe class PaddedRows
{
    /// <summary>The furthest that a kernel looks to a side.</summary>
    public const int Border = 3;

    // A row shorter than a vector is read as a whole one, and a border beyond that.
    private const int MarginBytes = 64;

    public static RowRing Ring(WorkingMemory memory, int depth, int rowBytes) => new(memory, depth, rowBytes, MarginBytes);

    /// <summary>An index reflected about the first and the last. Its parity stays, unless the length is 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Reflect(int index, int length)
    {
        while ((uint)index >= (uint)length)
        {
            index = length == 1 ? 0 : index < 0 ? -index : length - 1 - (index - (length - 1));
        }

        return index;
    }

    public static void Mirror<T>(T* row, int width)
        where T : unmanaged
    {
        for (int i = 1; i <= Border; i++)
        {
            row[-i] = row[Reflect(-i, width)];
            row[width - 1 + i] = row[Reflect(width - 1 + i, width)];
        }
    }
}
