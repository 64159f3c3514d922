using EdgeDenoise.Linux;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Files;

/// <summary>
/// The hidden file that an output is written to before it takes its name. Its writer holds a lock on it, so one that can be
/// locked was left by a run that was killed.
/// </summary>
internal static class TemporaryFiles
{
    private const string Prefix = ".edgedenoise-", Suffix = ".tmp";

    /// <summary>A new, locked file beside the target, or null with the reason in <see cref="Posix.LastError"/>.</summary>
    public static SafeFileHandle? Create(string target, out string path)
    {
        // The name follows from the target's, so a rerun finds what a killed run left without listing the folder.
        path = Beside(target, Fingerprint.Of(FileNames.Encode(Path.GetFileName(target))));
        DeleteIfAbandoned(path);
        for (; ; path = Beside(target, (ulong)Random.Shared.NextInt64()))
        {
            var handle = Posix.Open(path, Posix.WriteOnly | Posix.CreateNew);
            if (handle is null && Posix.LastError != Posix.AlreadyExists)
            {
                return null;
            }

            // Until it is locked, another run may take it for abandoned.
            if (handle is not null && Posix.Lock(handle) != Posix.WouldBlock && IsAt(path, handle))
            {
                return handle;
            }

            handle?.Dispose();
        }
    }

    public static void DeleteAbandonedIn(string folder)
    {
        foreach (string name in Folders.Names(folder) ?? [])
        {
            if (name.StartsWith(Prefix, StringComparison.Ordinal) && name.EndsWith(Suffix, StringComparison.Ordinal))
            {
                DeleteIfAbandoned(Path.Join(folder, name));
            }
        }
    }

    private static string Beside(string target, ulong number) =>
        Path.Join(Path.GetDirectoryName(target), $"{Prefix}{number:x}{Suffix}");

    private static bool IsAt(string path, SafeFileHandle handle) =>
        FileStatus.Of(path)?.IsSameFileAs(FileStatus.Of((int)handle.DangerousGetHandle())) == true;

    private static void DeleteIfAbandoned(string path)
    {
        using var handle = FileStatus.Of(path) is { IsRegularFile: true } ? Posix.Open(path, Posix.ReadOnly) : null;
        if (handle is not null && Posix.Lock(handle) == 0 && IsAt(path, handle))
        {
            Posix.Delete(path);
        }
    }
}
