using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>
/// Streams on the network: a camera to read, or a server to publish to. Both go over TCP, which loses no packets.
/// </summary>
internal static class Rtsp
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(20);

    public static bool IsUrl(string text) =>
        text.StartsWith("rtsp://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("rtsps://", StringComparison.OrdinalIgnoreCase);

    /// <summary>The URL as ffmpeg takes it.</summary>
    /// <exception cref="UsageException">
    /// ffmpeg would take part of its password for the host, and name that in its errors.
    /// </exception>
    public static string Checked(string url)
    {
        string[] parts = url.Split("://", 2);
        int at = parts[1].LastIndexOf('@');
        return parts[1].AsSpan(0, Math.Max(at, 0)).ContainsAny("/?# ") || parts[1][(at + 1)..] is "" or ['/' or ':', ..]
            ? throw new UsageException($"{Secrets.Hide(url)} has no host, or has a character that must be encoded.\n"
                + "In a password, write / as %2F, ? as %3F, # as %23 and a space as %20. In a path, write @ as %40.")
            : $"{parts[0].ToLowerInvariant()}://{parts[1]}";
    }

    public static FrameSource Open(string url, SourceSettings settings, CancellationToken stop)
    {
        string name = Secrets.Hide(url);
        RefuseGeometry(settings);
        string[] arguments =
        [
            "-protocol_whitelist", "rtsp,rtsps,rtp,tcp,udp,tls", "-rtsp_transport", "tcp", "-allowed_media_types", "video",
            "-analyzeduration", "1000000", "-f", "rtsp", "-i", Checked(url),
        ];
        Ffmpeg.Require($"Reading {name}");
        var job = new Decoding(name, arguments)
        {
            Timeout = settings.Timeout ?? DefaultTimeout,
            Describe = info => info with { IsLive = true, FrameRate = settings.FrameRate ?? info.FrameRate },
        };
        return DecodedSource.Open(job, settings, stop);
    }

    /// <exception cref="UsageException">The settings ask for what only the camera can set.</exception>
    public static void RefuseGeometry(SourceSettings settings)
    {
        if (settings is not { Size: null, FormatName: null, Stride: null })
        {
            throw new UsageException("A stream comes in the size and format that its camera is set to. Leave those out.");
        }
    }
}
