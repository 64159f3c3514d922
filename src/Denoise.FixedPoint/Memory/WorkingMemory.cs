using System.Runtime.InteropServices;

namespace Denoise.FixedPoint;

/// <summary>Hands out pinned, cache-aligned memory at construction, and counts it. The memory lives as long as this.</summary>
/// <param name="isThrowaway">For stages that will never run: what they are given overlaps, and so costs next to nothing.</param>
internal sealed unsafe class WorkingMemory(bool isThrowaway = false)
{
    private const int CacheLine = 64;

    private readonly List<byte[]> _blocks = [];
    private readonly List<(nint Start, int Bytes)> _scratch = [];

    // The parts of that which the plane being built has not been given, smallest first.
    private readonly List<(nint Start, int Bytes)> _free = [];

    public long Bytes { get; private set; }

    public IReadOnlyList<(nint Start, int Bytes)> Scratch => _scratch;

    public static int Aligned(int bytes) => (bytes + CacheLine - 1) & -CacheLine;

    /// <summary>Counts memory that was allocated some other way.</summary>
    public void Count(long bytes) => Bytes += bytes;

    /// <summary>Zeroed memory that keeps what is written to it.</summary>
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

    /// <summary>
    /// Memory that may hold anything when a plane begins. Planes are filtered one after the other, so they share it.
    /// </summary>
    public T* AllocateScratch<T>(int count)
        where T : unmanaged
    {
        int bytes = checked(Aligned(count * sizeof(T)));
        int best = FirstWithRoom(bytes);
        if (best == _free.Count)
        {
            _scratch.Add(((nint)Allocate<byte>(bytes), bytes));
            return (T*)_scratch[^1].Start;
        }

        var (start, room) = _free[best];
        _free.RemoveAt(best);
        Free(start + bytes, room - bytes);
        return (T*)start;
    }

    public Rows AllocateScratchRows(int count, int rowBytes) =>
        new(AllocateScratch<byte>(checked(count * Aligned(rowBytes))), Aligned(rowBytes));

    /// <summary>Says that what is built next never runs during a pass of what was built before.</summary>
    public void ReuseScratch()
    {
        _free.Clear();
        foreach (var (start, bytes) in _scratch)
        {
            Free(start, bytes);
        }
    }

    private void Free(nint start, int bytes) => _free.Insert(FirstWithRoom(bytes), (start, bytes));

    private int FirstWithRoom(int bytes)
    {
        int low = 0;
        for (int high = _free.Count; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = _free[middle].Bytes < bytes ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
