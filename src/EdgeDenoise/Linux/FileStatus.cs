using System.Runtime.InteropServices;

namespace EdgeDenoise.Linux;

/// <summary>What statx(2) says about a file. Unlike stat's, its layout is the same on every processor.</summary>
[StructLayout(LayoutKind.Explicit, Size = 256)]
internal readonly partial struct FileStatus
{
    private const int CurrentFolder = -100, EmptyPath = 0x1000, BasicFields = 0x7ff;
    private const int KindMask = 0xf000, RegularKind = 0x8000, FolderKind = 0x4000, CharacterDeviceKind = 0x2000;

    [FieldOffset(20)] private readonly uint _owner;
    [FieldOffset(24)] private readonly uint _group;
    [FieldOffset(28)] private readonly ushort _mode;
    [FieldOffset(32)] private readonly ulong _inode;
    [FieldOffset(40)] private readonly long _size;
    [FieldOffset(128)] private readonly uint _representedMajor;
    [FieldOffset(136)] private readonly ulong _device;

    public bool IsRegularFile => (_mode & KindMask) == RegularKind;

    public bool IsFolder => (_mode & KindMask) == FolderKind;

    /// <summary>A V4L2 node, under whatever name udev gave it.</summary>
    public bool IsVideoDevice => (_mode & KindMask) == CharacterDeviceKind && _representedMajor == 81;

    public long Length => _size;

    public uint Owner => _owner;

    public uint Group => _group;

    public int Permissions => _mode & 0b111_111_111;

    /// <summary>Follows links. Null where there is no such file.</summary>
    public static FileStatus? Of(string path) => statx(CurrentFolder, path, 0, BasicFields, out var status) == 0 ? status : null;

    public static FileStatus? Of(int descriptor) =>
        statx(descriptor, "", EmptyPath, BasicFields, out var status) == 0 ? status : null;

    public bool IsOnDiskOf(FileStatus? other) => other?._device == _device;

    public bool IsSameFileAs(FileStatus? other) =>
        other is { } status && status._inode == _inode && status._device == _device;

    [LibraryImport("libc", StringMarshallingCustomType = typeof(FileNames))]
    private static partial int statx(int folder, string path, int flags, uint fields, out FileStatus status);
}
