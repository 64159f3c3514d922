using System.Diagnostics;
using EdgeDenoise.Files;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>A file or a pipe that gets what ffmpeg writes, as it comes.</summary>
internal class FileDestination(OutputFile file, string name, string[] container, string target = "pipe:1")
    : Destination(name, container, target)
{
    // About the most that a power cut takes. A card would wear from much more frequent flushes.
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(5);

    private long _syncedAt = Stopwatch.GetTimestamp();

    public override bool MayPause => file.OwnDescriptor is null;

    protected OutputFile File => file;

    /// <summary>Waits until a file is on the disk, if the last time is long enough ago.</summary>
    public static void SyncNowAndThen(OutputFile file, ref long syncedAt)
    {
        if (Stopwatch.GetElapsedTime(syncedAt) >= SyncInterval)
        {
            Sync(file);
            syncedAt = Stopwatch.GetTimestamp();
        }
    }

    public static void Sync(OutputFile file) => _ = file.OwnDescriptor is { } descriptor ? Posix.Sync(descriptor) : 0;

    public override void Receive(InputStream output)
    {
        byte[] chunk = new byte[64 * 1024];
        while (output.HasMore() && output.ReadAvailable(chunk, milliseconds: 0) is > 0 and var count)
        {
            file.Write(chunk.AsSpan(0, count));
            Keep();
        }
    }

    public override void Complete() => file.Complete();

    public override void Dispose()
    {
        Sync(file);
        file.Dispose();
        base.Dispose();
    }

    /// <summary>What has been written so far plays.</summary>
    protected void Keep()
    {
        file.EndFrame();
        SyncNowAndThen(file, ref _syncedAt);
    }
}
