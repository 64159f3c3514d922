using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>Opens compressed video in a file or a pipe.</summary>
internal static class EncodedInput
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    public static FrameSource Open(InputStream input, SourceSettings settings)
    {
        Ffmpeg.Require($"{input.Name} is compressed video. Reading it");
        if (input.File is null && HasItsIndexLast(input))
        {
            using var pipe = input;
            return OpenGathered(SeekableFile.Gather(pipe.Name, pipe.Read).AsInput(pipe.Stop), settings);
        }

        var job = input is { File: not null, Position: 0 } ? FromFile(input, settings.KeepsRotation) : FromPipe(input);

        if (settings.FrameRate is not null && job.Media?.SoundCodecs.Length > 0)
        {
            Messages.WarnOnce("--framerate changes the speed of the picture, and not that of the sound.");
        }

        // A rate from the user replaces the times, as bare H.264 has none.
        var described = settings.FrameRate is { } rate
            ? job with { Describe = info => job.Describe(info) with { FrameRate = rate, Clock = null } }
            : job;
        return DecodedSource.Open(described, settings, input.Stop);
    }

    // Most MP4 files have, and no frame of them can be decoded before it.
    private static bool HasItsIndexLast(InputStream input) =>
        input.Peek(128) is var head && head.IndexOf("ftyp"u8) == 4 && head.IndexOf("mdat"u8) > 0 && head.IndexOf("moov"u8) < 0;

    private static FrameSource OpenGathered(InputStream file, SourceSettings settings)
    {
        try
        {
            return Open(file, settings);
        }
        catch
        {
            file.Dispose();
            throw;
        }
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
            Media = media,
            Timeout = LongestSilence,
            FrameCount = media.FrameCount,
            MissingBytes = () => ContainerEnd.MissingFrom(input),
            Describe = info => info with { File = input.File, FormatTags = media, Extras = media.Extras },
        };
    }

    // Its first bytes are already ours, so we pass all of them on.
    private static Decoding FromPipe(InputStream input)
    {
        var end = ContainerEnd.For(input.Peek(ContainerEnd.HeadBytes));
        bool hasEnded = false;
        return new(input.Name, ["-protocol_whitelist", "pipe", "-i", "pipe:0"])
        {
            Origin = input,
            Feed = Feed,

            // ffmpeg may have had all its frames before the pipe's end.
            MissingBytes = () => Volatile.Read(ref hasEnded) ? end?.Missing ?? 0 : 0,
        };

        void Feed(ChildProcess<DecoderLog> ffmpeg, CancellationToken closing)
        {
            const int PollMilliseconds = 50;
            byte[] chunk = new byte[64 * 1024];
            int count = 0;
            while (!closing.IsCancellationRequested && (count = input.ReadAvailable(chunk, PollMilliseconds)) >= 0
                && ffmpeg.TrySend(chunk.AsSpan(0, count), TimeSpan.MaxValue))
            {
                end?.See(chunk.AsSpan(0, count));
            }

            Volatile.Write(ref hasEnded, count < 0);
        }
    }
}
