using EdgeDenoise.Files;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>
/// A Matroska file, which ffmpeg writes itself because at the end it goes back to fill in the length and the index.
/// </summary>
internal sealed class MatroskaDestination(OutputFile file, string name, int descriptor)
    : FileDestination(file, name, Arguments, $"file:{Posix.PathForChild(descriptor)}")
{
    public static string[] Arguments => ["-f", "matroska", "-cluster_time_limit", "500"];

    public override void Receive(InputStream output)
    {
        const int PollMilliseconds = 100;
        using var written = Posix.Open(Posix.PathForChild(descriptor), Posix.ReadOnly);
        byte[] start = new byte[64 * 1024];
        for (bool plays = false, ended = false; !ended;)
        {
            ended = output.Stop.IsCancellationRequested || output.ReadAvailable(start, PollMilliseconds) < 0;

            // Until the first cluster there is only a header, which must not take an older file's place.
            ReadOnlySpan<byte> cluster = [0x1f, 0x43, 0xb6, 0x75];
            plays = plays || written is null || RandomAccess.GetLength(written) > start.Length
                || start.AsSpan(0, RandomAccess.Read(written, start, 0)).IndexOf(cluster) >= 0;
            if (plays)
            {
                Keep();
            }
        }
    }
}
