using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Linux;

/// <summary>
/// Plain calls on file descriptors. .NET's streams keep a file offset of their own, which breaks a shell's shared
/// redirections, and cannot wait on a pipe with a timeout without allocating.
/// </summary>
internal static unsafe partial class Posix
{
    public const int StandardInput = 0, StandardOutput = 1, StandardError = 2;

    // These values are the same on x64 and ARM64.
    public const int ReadOnly = 0, WriteOnly = 1, ReadWrite = 2, Create = 0x40, CreateNew = Create | 0x80, Append = 0x400;
    public const int WouldBlock = 11, AlreadyExists = 17, TooManyLinks = 40;
    public const int NoSuchFile = 2, AccessDenied = 13, FileTooLarge = 27, NoSpace = 28, BrokenPipe = 32, QuotaExceeded = 122;

    private const int Interrupted = 4;
    private const int CloseOnExec = 0x80000, ReadWriteForAll = 0b110_110_110;
    private const int SetPipeSizeCommand = 1031, LargestUnprivilegedPipe = 1 << 20;
    private const short Readable = 1, Writable = 4;
    private const string Libc = "libc";

    public static int LastError => Marshal.GetLastPInvokeError();

    public static string Describe(int error) => Marshal.GetPInvokeErrorMessage(error);

    /// <summary>The open file, or null with the reason in <see cref="LastError"/>.</summary>
    public static SafeFileHandle? Open(string path, int flags, int permissions = ReadWriteForAll)
    {
        int descriptor = open(path, flags | CloseOnExec, permissions);
        return descriptor < 0 ? null : new SafeFileHandle(descriptor, ownsHandle: true);
    }

    public static bool IsTerminal(int descriptor) => isatty(descriptor) == 1;

    public static bool MayWrite(string path) => access(path, mode: 2) == 0;

    /// <summary>Turns a closed pipe and a file size limit from fatal signals into errors that a write returns.</summary>
    public static void IgnoreWriteSignals()
    {
        const int PipeClosed = 13, FileSizeExceeded = 25, Ignore = 1;
        _ = signal(PipeClosed, Ignore);
        _ = signal(FileSizeExceeded, Ignore);
    }

    /// <summary>Lets both ends of a pipe run for longer between switches. Anything but a pipe ignores it.</summary>
    public static void EnlargePipe(int descriptor) => _ = fcntl(descriptor, SetPipeSizeCommand, LargestUnprivilegedPipe);

    /// <summary>Whether a read would now return at once, with data, the end or an error.</summary>
    public static bool WaitToRead(int descriptor, int milliseconds) => Wait(descriptor, Readable, milliseconds);

    /// <summary>The bytes read, 0 at the end, or -1 with the reason in <see cref="LastError"/>.</summary>
    public static int Read(int descriptor, Span<byte> buffer)
    {
        fixed (byte* start = buffer)
        {
            nint count;
            while ((count = read(descriptor, start, buffer.Length)) < 0 && LastError is Interrupted or WouldBlock)
            {
                Wait(descriptor, Readable, milliseconds: -1);
            }

            return (int)count;
        }
    }

    /// <summary>Writes every byte. Returns 0, or the error that stopped it.</summary>
    public static int WriteAll(int descriptor, ReadOnlySpan<byte> bytes, out int done)
    {
        fixed (byte* start = bytes)
        {
            for (done = 0; done < bytes.Length;)
            {
                nint count = write(descriptor, start + done, bytes.Length - done);
                if (count >= 0)
                {
                    done += (int)count;
                }
                else if (LastError is Interrupted or WouldBlock)
                {
                    Wait(descriptor, Writable, milliseconds: -1);
                }
                else
                {
                    return LastError;
                }
            }
        }

        return 0;
    }

    /// <summary>Makes a write to a full pipe return instead of waiting.</summary>
    public static void StopBlocking(int descriptor)
    {
        const int SetFlagsCommand = 4, NonBlocking = 0x800;
        _ = fcntl(descriptor, SetFlagsCommand, NonBlocking);
    }

    /// <summary>Writes what fits within the time into a pipe that does not block. Returns the bytes written, or -1.</summary>
    public static int WriteSome(int descriptor, ReadOnlySpan<byte> bytes, int milliseconds)
    {
        fixed (byte* start = bytes)
        {
            nint count = Wait(descriptor, Writable, milliseconds) ? write(descriptor, start, bytes.Length) : 0;
            return count < 0 && LastError is Interrupted or WouldBlock ? 0 : (int)count;
        }
    }

    /// <summary>A path by which a child can open one of our open files, whatever its name is or becomes.</summary>
    public static string PathForChild(int descriptor) => $"/proc/{Environment.ProcessId}/fd/{descriptor}";

    /// <summary>Moves the file offset. Returns the new one, or -1.</summary>
    public static long Seek(int descriptor, long offset, SeekOrigin origin) => lseek(descriptor, offset, (int)origin);

    public static bool Truncate(int descriptor, long length) => ftruncate(descriptor, length) == 0;

    /// <summary>Waits until the file's data is on the disk. Returns 0, or the error.</summary>
    public static int Sync(int descriptor) => fdatasync(descriptor) == 0 ? 0 : LastError;

    /// <summary>Renames in one step, replacing what was there. Returns 0, or the error.</summary>
    public static int Rename(string from, string to) => rename(from, to) == 0 ? 0 : LastError;

    /// <summary>Sends a process what Ctrl-C sends.</summary>
    public static void Interrupt(int process) => _ = kill(process, number: 2);

    public static void Delete(string path) => _ = unlink(path);

    /// <summary>Takes a file's advisory lock without waiting. Returns 0, or the error.</summary>
    public static int Lock(SafeFileHandle file)
    {
        const int Exclusive = 2, NoWait = 4;
        return flock((int)file.DangerousGetHandle(), Exclusive | NoWait) == 0 ? 0 : LastError;
    }

    public static void Unlock(int descriptor) => _ = flock(descriptor, operation: 8);

    /// <summary>A file that lives in memory and has no name, or null.</summary>
    public static SafeFileHandle? CreateInMemory() =>
        memfd_create("edgedenoise", flags: 1) is >= 0 and var descriptor
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : null;

    /// <summary>As far as the caller's rights and the file system allow.</summary>
    public static void CopyOwnerAndMode(in FileStatus from, int descriptor)
    {
        _ = fchown(descriptor, from.Owner, from.Group);
        _ = fchmod(descriptor, from.Permissions);
    }

    private static bool Wait(int descriptor, short events, int milliseconds)
    {
        var request = new PollRequest(descriptor, events, Returned: 0);
        return poll(&request, 1, milliseconds) > 0;
    }

    [LibraryImport(Libc, SetLastError = true, StringMarshallingCustomType = typeof(FileNames))]
    private static partial int open(string path, int flags, int mode);

    [LibraryImport(Libc, SetLastError = true, StringMarshallingCustomType = typeof(FileNames))]
    private static partial int rename(string from, string to);

    [LibraryImport(Libc, StringMarshallingCustomType = typeof(FileNames))]
    private static partial int access(string path, int mode);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint read(int descriptor, byte* buffer, nint count);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint write(int descriptor, byte* buffer, nint count);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int fdatasync(int descriptor);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int flock(int descriptor, int operation);

    [LibraryImport(Libc, SetLastError = true, StringMarshallingCustomType = typeof(FileNames))]
    private static partial int memfd_create(string label, uint flags);

    [LibraryImport(Libc)]
    private static partial long lseek(int descriptor, long offset, int origin);

    [LibraryImport(Libc)]
    private static partial int ftruncate(int descriptor, long length);

    [LibraryImport(Libc)]
    private static partial int fcntl(int descriptor, int command, nint argument);

    [LibraryImport(Libc)]
    private static partial nint signal(int number, nint handler);

    [LibraryImport(Libc, StringMarshallingCustomType = typeof(FileNames))]
    private static partial int unlink(string path);

    [LibraryImport(Libc)]
    private static partial int fchown(int descriptor, uint owner, uint group);

    [LibraryImport(Libc)]
    private static partial int fchmod(int descriptor, int mode);

    [LibraryImport(Libc)]
    private static partial int kill(int process, int number);

    [LibraryImport(Libc)]
    private static partial int isatty(int descriptor);

    [LibraryImport(Libc)]
    private static partial int poll(PollRequest* requests, nuint count, int milliseconds);

    private readonly record struct PollRequest(int Descriptor, short Events, short Returned);
}
