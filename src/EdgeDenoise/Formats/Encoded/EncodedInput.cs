using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>Opens compressed video in a file or a pipe.</summary>
internal static class EncodedInput
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    public static FrameSource Open(InputStream input, SourceSettings settings)
    {
        Ffmpeg.Require($"{input.Name} is compressed video. Reading it");
        var job = input is { File: not null, Position: 0 } ? FromFile(input, settings.KeepsRotation) : FromPipe(input);

        // A rate from the user replaces the times, as bare H.264 has none.
        var described = settings.FrameRate is { } rate
            ? job with { Describe = info => job.Describe(info) with { FrameRate = rate, Clock = null } }
            : job;
        return DecodedSource.Open(described, settings, input.Stop);
    }

    private static Decoding FromFile(InputStream input, bool keepsRotation)
    {
        Ffmpeg.Require($"{input.Name} is compressed video. Reading it", "ffprobe");
        var media = MediaFile.Probe(input, isGuess: false, out string reason)
            ?? throw new InputException($"Cannot read {input.Name}: {reason}");
        media = keepsRotation ? media : media with { DisplayMatrix = null };
        return new(input.Name, [.. keepsRotation ? ["-noautorotate"] : (string[])[], .. Ffmpeg.Input(input.Descriptor)])
        {
            Origin = input,
            Timeout = LongestSilence,
            FrameCount = media.FrameCount,
            Describe = info => info with { File = input.File, FormatTags = media, Extras = media.Extras },
        };
    }

    // Its first bytes are already ours, so we pass all of them on.
    private static Decoding FromPipe(InputStream input) => new(input.Name, ["-protocol_whitelist", "pipe", "-i", "pipe:0"])
    {
        Origin = input,
        Feed = (ffmpeg, closing) =>
        {
            const int PollMilliseconds = 50;
            byte[] chunk = new byte[64 * 1024];
            while (!closing.IsCancellationRequested && input.ReadAvailable(chunk, PollMilliseconds) is >= 0 and var count
                && ffmpeg.TrySend(chunk.AsSpan(0, count), TimeSpan.MaxValue))
            {
            }
        },
    };
}
