using System.Runtime.InteropServices;

namespace EdgeDenoise.Linux;

/// <summary>
/// Makes a limit such as 'ulimit -v' end in an <see cref="OutOfMemoryException"/>. Left to themselves, the garbage collector
/// crashes at that limit and libvips aborts. Without a limit, none of this does anything.
/// </summary>
internal static unsafe partial class AddressSpace
{
    private const int DataLimit = 2, AddressLimit = 9;

    private static readonly ulong Limit = Math.Min(LimitOn(DataLimit), LimitOn(AddressLimit));

    public static bool IsLimited => Limit != ulong.MaxValue;

    /// <summary>Whether there is too little left to start a thread, which fails in many disguises.</summary>
    public static bool IsExhausted => !HasRoomFor(16 << 20);

    /// <summary>Call first of all.</summary>
    public static void Budget()
    {
        if (!IsLimited)
        {
            return;
        }

        // Each thread's own malloc arena would reserve 64 MiB.
        const int MostArenas = -8;
        _ = mallopt(MostArenas, 1);

        // The collector reserves half the limit. It fails cleanly at a cap on what it uses, but not at the end of that range.
        const ulong ShareForHeap = 4;
        ulong available = (ulong)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        AppContext.SetData("GCHeapHardLimit", Math.Min(Limit / ShareForHeap, available));
        GC.RefreshMemoryLimit();
    }

    /// <summary>Call before native code that cannot survive a failed allocation.</summary>
    public static void Require(long bytes)
    {
        if (!HasRoomFor(bytes))
        {
            throw new InsufficientMemoryException();
        }
    }

    private static bool HasRoomFor(long bytes)
    {
        const int ReadWrite = 3, PrivateAnonymousUnreserved = 0x2 | 0x20 | 0x4000, Failed = -1;
        if (!IsLimited)
        {
            return true;
        }

        nint trial = mmap(0, (nuint)bytes, ReadWrite, PrivateAnonymousUnreserved, descriptor: -1, offset: 0);
        return trial != Failed && munmap(trial, (nuint)bytes) == 0;
    }

    private static ulong LimitOn(int resource)
    {
        ulong* softAndHard = stackalloc ulong[2];
        return getrlimit(resource, softAndHard) == 0 ? softAndHard[0] : ulong.MaxValue;
    }

    [LibraryImport("libc")]
    private static partial int getrlimit(int resource, ulong* limits);

    [LibraryImport("libc")]
    private static partial int mallopt(int option, int value);

    [LibraryImport("libc")]
    private static partial nint mmap(nint address, nuint length, int protection, int flags, int descriptor, long offset);

    [LibraryImport("libc")]
    private static partial int munmap(nint address, nuint length);
}
