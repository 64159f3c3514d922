using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Linux;

/// <summary>What a driver is asked to do. Tests stand in for drivers through it.</summary>
internal unsafe interface IDeviceFile : IDisposable
{
    /// <summary>An ioctl. Returns 0 or the error number.</summary>
    int Control(uint request, void* argument);

    /// <summary>Maps the driver's memory for reading, until this is disposed.</summary>
    byte* Map(uint offset, uint length);

    /// <summary>Whether there is something to read, or an error to collect, within the time.</summary>
    bool WaitForInput(int milliseconds);
}

/// <summary>A character device, opened without blocking.</summary>
internal sealed unsafe partial class DeviceFile : IDeviceFile
{
    public const int TryAgain = 11, Busy = 16, Gone = 19;

    private const int NotPermitted = 1, Interrupted = 4;
    private const int ReadWrite = 0x2, NoTerminal = 0x100, NonBlocking = 0x800;
    private const int ProtectRead = 1, MapShared = 1;

    private readonly List<(nint Address, uint Length)> _maps = [];
    private readonly SafeFileHandle _handle;
    private readonly int _descriptor;
    private readonly string _path;

    private DeviceFile(string path, SafeFileHandle handle) =>
        (_path, _handle, _descriptor) = (path, handle, (int)handle.DangerousGetHandle());

    /// <param name="path">The device.</param>
    /// <param name="group">The group that may use such devices, for the error message.</param>
    public static DeviceFile Open(string path, string group)
    {
        var handle = Posix.Open(path, ReadWrite | NoTerminal | NonBlocking);
        int error = Posix.LastError;
        return handle is not null ? new(path, handle) : throw new InputException(error switch
        {
            Posix.AccessDenied or NotPermitted =>
                $"No permission to open {path}. Run 'sudo usermod -aG {group} {Environment.UserName}' and log in again.",
            Posix.NoSuchFile => $"There is no {path}. Check its cable; 'edgedenoise doctor' lists the devices.",
            _ => $"Cannot open {path}: {Posix.Describe(error)}.",
        });
    }

    /// <summary>The numbers N, in order, for which a prefix such as /dev/video names a device.</summary>
    public static IEnumerable<int> Numbered(string prefix) =>
        Directory.GetFiles(Path.GetDirectoryName(prefix)!, Path.GetFileName(prefix) + "*")
            .Select(path => int.TryParse(path.AsSpan(prefix.Length), CultureInfo.InvariantCulture, out int number) ? number : -1)
            .Where(number => number >= 0)
            .Order();

    /// <summary>The text in a driver's fixed field. A USB device chooses its own name, so control characters go.</summary>
    public static string Text(ReadOnlySpan<byte> field) =>
        string.Concat(Encoding.UTF8.GetString(field).Split('\0')[0].Where(letter => !char.IsControl(letter)));

    public int Control(uint request, void* argument)
    {
        int error;
        do
        {
            error = Ioctl(_descriptor, request, argument) < 0 ? Posix.LastError : 0;
        }
        while (error == Interrupted);
        return error;
    }

    public byte* Map(uint offset, uint length)
    {
        nint address = MapMemory(0, length, ProtectRead, MapShared, _descriptor, offset);
        if (address == -1)
        {
            throw new InputException($"Cannot map the buffers of {_path}: {Posix.Describe(Posix.LastError)}.");
        }

        _maps.Add((address, length));
        return (byte*)address;
    }

    public bool WaitForInput(int milliseconds) => Posix.WaitToRead(_descriptor, milliseconds);

    public void Dispose()
    {
        _maps.ForEach(map => _ = UnmapMemory(map.Address, map.Length));
        _maps.Clear();
        _handle.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Ioctl(int descriptor, nuint request, void* argument);

    [LibraryImport("libc", EntryPoint = "mmap", SetLastError = true)]
    private static partial nint MapMemory(nint address, nuint length, int protection, int flags, int descriptor, long offset);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int UnmapMemory(nint address, nuint length);
}

/// <summary>A <c>char[32]</c> in a kernel structure.</summary>
[InlineArray(32)]
internal struct CString32
{
    private byte _first;
}
