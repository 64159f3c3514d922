using System.Runtime.InteropServices;

namespace EdgeDenoise.Linux;

/// <summary>What is stored with a file and not in it: a file manager's tags and ratings, and the access list.</summary>
internal static unsafe partial class ExtendedAttributes
{
    // The kernel's limit, for the list of names and for a value alike.
    private const int MostBytes = 64 * 1024;

    /// <summary>As far as the caller's rights and the file system allow.</summary>
    public static void Copy(string from, int descriptor)
    {
        if (listxattr(from, null, 0) <= 0)
        {
            return;
        }

        fixed (byte* names = new byte[MostBytes + 1], value = new byte[MostBytes])
        {
            for (nint at = 0, end = listxattr(from, names, MostBytes); at < end;)
            {
                var name = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(names + at);
                if ((name.StartsWith("user."u8) || name.SequenceEqual("system.posix_acl_access"u8))
                    && getxattr(from, names + at, value, MostBytes) is >= 0 and var length)
                {
                    _ = fsetxattr(descriptor, names + at, value, length, flags: 0);
                }

                at += name.Length + 1;
            }
        }
    }

    [LibraryImport("libc", StringMarshallingCustomType = typeof(FileNames))]
    private static partial nint listxattr(string path, byte* names, nint size);

    [LibraryImport("libc", StringMarshallingCustomType = typeof(FileNames))]
    private static partial nint getxattr(string path, byte* name, byte* value, nint size);

    [LibraryImport("libc")]
    private static partial int fsetxattr(int descriptor, byte* name, byte* value, nint size, int flags);
}
