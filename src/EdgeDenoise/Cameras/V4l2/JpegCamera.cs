using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.V4l2;

/// <summary>
/// A camera used in MJPEG, which is how USB 2 carries large pictures at full rate. We take its buffers, so that damaged and
/// dropped frames are counted as for any camera, and ffmpeg decodes them.
/// </summary>
internal static class JpegCamera
{
    // Unless a rate is asked for, uncompressed frames that come this fast are preferred, because JPEG smears the noise.
    private const double FullRate = 25;

    /// <summary>Null where uncompressed frames serve. The source takes over the device.</summary>
    public static FrameSource? TryOpen(V4l2Device device, SourceSettings settings, CancellationToken stop)
    {
        var current = V4l2Mode.CurrentFormat(device);
        if (Choose(device, current, settings) is not { } fourCc)
        {
            return null;
        }

        Ffmpeg.Require($"{device.Path} sends MJPEG. Decoding that");
        var format = V4l2Mode.SetFormat(device, current, fourCc, settings);
        if (format.FourCc != fourCc)
        {
            throw new InputException($"{device.Path} was asked for MJPEG and chose {V4l2Formats.Code(format.FourCc)}.");
        }

        // The driver would keep the slow rate of the uncompressed mode that it was in.
        var (width, height) = ((int)format.Width, (int)format.Height);
        var fullRate = Ratio.TryParse($"{Math.Min(device.FastestRate(fourCc, width, height) ?? 0, 30):0.###}");
        var rate = V4l2Mode.NegotiateRate(device, settings.FrameRate ?? (fourCc == current.FourCc ? null : fullRate));
        var capture = new V4l2Capture(device, memoryPlanes: 1, IsWhole, rate, settings.Timeout);
        byte[] header = TimedFrames.JpegHeader(width, height, rate ?? new(30, 1));
        var job = new Decoding(device.Path, TimedFrames.Input)
        {
            Origin = device,
            Feed = (ffmpeg, closing) => Feed(capture, header, ffmpeg, closing),
            Timeout = capture.Timeout + TimeSpan.FromSeconds(10),
            Losses = () => (capture.DroppedFrames, capture.BadFrames),
            Describe = info => info with { IsLive = true, FrameRate = rate },
        };
        return DecodedSource.Open(job, settings, stop);
    }

    private static uint? Choose(V4l2Device device, V4l2Format current, SourceSettings settings)
    {
        var offered = device.Formats();
        uint? jpeg = offered.Exists(V4l2Formats.IsJpeg) ? offered.Find(V4l2Formats.IsJpeg) : null;
        if (V4l2Formats.IsJpegName(settings.FormatName))
        {
            return jpeg ?? throw new InputException($"{device.Path} does not offer MJPEG. Leave out --format.");
        }

        if (jpeg is null || settings is not { FormatName: null, Stride: null, BayerOrder: null })
        {
            return null;
        }

        if (V4l2Formats.Usable(offered) is [])
        {
            return jpeg;
        }

        var (width, height) = settings.Size ?? ((int)current.Width, (int)current.Height);
        double plain = device.FastestRate(V4l2Mode.ChooseFourCc(device, wanted: null, current.FourCc), width, height) ?? 0;
        double reached = Math.Min(device.FastestRate(jpeg.Value, width, height) ?? 0, settings.FrameRate?.Value ?? FullRate);
        if (plain >= 0.99 * reached)
        {
            return null;
        }

        string fact = $"{device.Path} reaches its frame rate at {width}x{height} only in MJPEG";
        if (!Ffmpeg.IsInstalled)
        {
            Messages.WarnOnce($"{fact}, which needs ffmpeg. {Ffmpeg.HowToInstall}");
            return null;
        }

        Messages.NoteOnce($"{fact}, so that is used");
        return jpeg;
    }

    private static unsafe ReadOnlySpan<byte> Bytes(in FilledBuffer buffer) =>
        new((void*)buffer.Planes[0].Start, (int)Math.Max(buffer.Planes[0].Bytes, 0));

    // A frame that lost its last USB packets has no end marker. Some cameras pad after that marker.
    private static bool IsWhole(FilledBuffer buffer) =>
        Bytes(buffer) is [0xff, 0xd8, .. var rest]
        && rest.LastIndexOf((ReadOnlySpan<byte>)[0xff, 0xd9]) > rest.IndexOf((ReadOnlySpan<byte>)[0xff, 0xda]);

    private static void Feed(V4l2Capture capture, byte[] header, ChildProcess<DecoderLog> ffmpeg, CancellationToken closing)
    {
        Span<byte> prefix = stackalloc byte[TimedFrames.PrefixBytes];
        TimeSpan? start = null;
        for (bool isOpen = ffmpeg.TrySend(header, TimeSpan.MaxValue); isOpen && capture.WaitForFrame(closing);)
        {
            start ??= capture.Time;
            TimedFrames.WritePrefix(prefix, (capture.Time - start.Value).Duration(), Bytes(capture.Frame).Length);
            isOpen = ffmpeg.TrySend(prefix, TimeSpan.MaxValue) && ffmpeg.TrySend(Bytes(capture.Frame), TimeSpan.MaxValue);
        }
    }
}
