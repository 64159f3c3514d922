using System.Runtime.InteropServices;

namespace Denoise.FixedPoint;

/// <summary>
/// Hands out zeroed, pinned, cache-aligned memory at construction, and counts it. The memory lives as long as this.
/// </summary>
/// <param name="isThrowaway">For stages that will never run: what they are given overlaps, and so costs next to nothing.</param>
internal sealed unsafe class WorkingMemory(bool isThrowaway = false)
{
    private const int CacheLine = 64;

    private readonly List<byte[]> _blocks = [];

    public long Bytes { get; private set; }

    public static int Aligned(int bytes) => (bytes + CacheLine - 1) & -CacheLine;

    /// <summary>Counts memory that was allocated some other way.</summary>
    public void Count(long bytes) => Bytes += bytes;

    public T* Allocate<T>(int count)
        where T : unmanaged
    {
        int bytes = checked(Aligned(count * sizeof(T)) + CacheLine);
        if (!isThrowaway || _blocks.Count == 0 || _blocks[^1].Length < bytes)
        {
            _blocks.Add(GC.AllocateArray<byte>(bytes, pinned: true));
            Bytes += bytes;
        }

        byte[] block = _blocks[^1];
        nint start = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(block));
        return (T*)((start + CacheLine - 1) & -CacheLine);
    }

    public Rows AllocateRows(int count, int rowBytes) =>
        new(Allocate<byte>(checked(count * Aligned(rowBytes))), Aligned(rowBytes));
}
