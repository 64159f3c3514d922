using System.Runtime.Intrinsics;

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

    public static RowRing Ring(WorkingMemory memory, int depth, int rowBytes, bool isScratch = false) =>
        new(memory, depth, rowBytes, MarginBytes, isScratch);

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

    /// <summary>Fills a border on both sides of a row.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Mirror<T>(T* row, int width, int border = Border)
        where T : unmanaged
    {
        T* last = row + width - 1;
        int count = Vector128<byte>.Count / sizeof(T);
        if (border >= count && width > border)
        {
            // The last vector overlaps.
            for (int done = 0; done < border; done += count)
            {
                int far = Math.Min(done + count, border);
                CopyReversed(row + far - count + 1, row - far);
                CopyReversed(last - far, last + far - count + 1);
            }

            return;
        }

        for (int i = 1; i <= border; i++)
        {
            int inward = i < width ? i : Reflect(i, width);
            row[-i] = row[inward];
            last[i] = last[-inward];
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void CopyReversed<T>(T* source, T* target)
        where T : unmanaged
    {
        var order = Vector128<byte>.Indices ^ Vector128.Create((byte)(Vector128<byte>.Count - sizeof(T)));
        Vector128.ShuffleNative(Vector128.Load((byte*)source), order).Store((byte*)target);
    }
}
