using System.Runtime;
using System.Runtime.InteropServices;

namespace EdgeDenoise.Linux;

/// <summary>
/// Makes a limit such as 'ulimit -v' end in an <see cref="OutOfMemoryException"/>. Left to itself, libvips aborts at that
/// limit, or calls a sound picture damaged.
/// </summary>
internal static unsafe partial class AddressSpace
{
    private const int DataLimit = 2, AddressLimit = 9;

    private static readonly ulong Limit = Math.Min(LimitOn(DataLimit), LimitOn(AddressLimit));

    public static bool IsLimited => Limit != ulong.MaxValue;

    /// <summary>Whether there is too little left to start a thread, which fails in many disguises.</summary>
    public static bool IsExhausted => !HasRoomFor(16 << 20);

    /// <summary>Call first of all.</summary>
    public static void Prepare()
    {
        // The collector is configured as concurrent only so that it sets up all its tables. It needs no thread of its own.
        GCSettings.LatencyMode = GCLatencyMode.Batch;

        // Each thread's own malloc arena would reserve 64 MiB.
        const int MostArenas = -8;
        if (IsLimited)
        {
            _ = mallopt(MostArenas, 1);
        }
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
