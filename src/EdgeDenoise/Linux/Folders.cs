using System.Runtime.InteropServices;

namespace EdgeDenoise.Linux;

/// <summary>Folders and links under any name. .NET's own classes cannot reach one that is not UTF-8.</summary>
internal static unsafe partial class Folders
{
    private const string Libc = "libc";

    public static bool Exists(string path) => FileStatus.Of(path) is { IsFolder: true };

    /// <summary>The names of all that a folder holds, or null with the reason in <see cref="Posix.LastError"/>.</summary>
    public static List<string>? Names(string path)
    {
        // In a 64-bit struct dirent, after the inode, an offset, a length and the type.
        const int NameOffset = 19;
        nint folder = opendir(path);
        if (folder == 0)
        {
            return null;
        }

        List<string> names = [];
        for (byte* entry; (entry = readdir(folder)) is not null;)
        {
            names.Add(FileNames.ConvertToManaged(entry + NameOffset)!);
        }

        _ = closedir(folder);
        names.RemoveAll(name => name is "." or "..");
        return names;
    }

    /// <summary>Makes a folder and any that are missing above it. Returns 0, or the error.</summary>
    public static int Create(string path)
    {
        const int OpenToAll = 0b111_111_111;
        if (path.Length == 0 || Exists(path))
        {
            return 0;
        }

        int error = Create(Path.GetDirectoryName(path) ?? "");
        error = error != 0 || mkdir(path, OpenToAll) == 0 ? error : Posix.LastError;
        return Exists(path) ? 0 : error;
    }

    /// <summary>The path at the end of a chain of links, whether or not a file is there. Null if the chain is a circle.</summary>
    public static string? FollowLinks(string path)
    {
        const int MostLinks = 40, LongestPath = 4096;
        byte* target = stackalloc byte[LongestPath];
        for (int followed = 0; followed <= MostLinks; followed++)
        {
            nint length = readlink(path, target, LongestPath);
            if (length < 0)
            {
                return path;
            }

            path = Path.Combine(Path.GetDirectoryName(path) ?? "", FileNames.Decode(new(target, (int)length)));
        }

        return null;
    }

    [LibraryImport(Libc, SetLastError = true, StringMarshallingCustomType = typeof(FileNames))]
    private static partial nint opendir(string path);

    [LibraryImport(Libc)]
    private static partial byte* readdir(nint folder);

    [LibraryImport(Libc)]
    private static partial int closedir(nint folder);

    [LibraryImport(Libc, SetLastError = true, StringMarshallingCustomType = typeof(FileNames))]
    private static partial int mkdir(string path, int mode);

    [LibraryImport(Libc, StringMarshallingCustomType = typeof(FileNames))]
    private static partial nint readlink(string path, byte* target, nint room);
}
