using System.Text;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>
/// Streams on the network: a camera to read, or a server to publish to. Both go over TCP, which loses no packets.
/// </summary>
internal static class Rtsp
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(20);

    private static readonly (string Name, string Value)[] Options =
        [("rtsp_transport", "tcp"), ("allowed_media_types", "video"), ("analyzeduration", "1000000")];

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
            || url.Any(char.IsControl)
            ? throw new UsageException($"{Secrets.Hide(url)} has no host, or has a character that must be encoded.\n"
                + "In a password, write / as %2F, ? as %3F, # as %23 and a space as %20. In a path, write @ as %40.")
            : $"{parts[0].ToLowerInvariant()}://{parts[1]}";
    }

    public static FrameSource Open(string url, SourceSettings settings, CancellationToken stop)
    {
        string name = Secrets.Hide(url);
        RefuseGeometry(settings);
        url = Checked(url);
        Ffmpeg.Require($"Reading {name}");

        // Every user of the machine can read a program's arguments, so a password goes in a script on its standard input.
        bool isSecret = Secrets.Hide(url) != url && Ffmpeg.HasScriptOptions;
        string[] input = isSecret
            ? ["-analyzeduration", "1", "-f", "concat", "-safe", "0", "-i", "pipe:0"]
            : [.. Options.SelectMany(option => (string[])[$"-{option.Name}", option.Value]), "-f", "rtsp", "-i", url];
        var job = new Decoding(name, ["-protocol_whitelist", "pipe,rtsp,rtsps,rtp,tcp,udp,tls", .. input])
        {
            Feed = isSecret ? (ffmpeg, _) => ffmpeg.TrySend(Script(url), DefaultTimeout) : null,

            // Only then does it show the tracks that it does not ask for.
            Verbosity = "verbose",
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

    private static byte[] Script(string url) => Encoding.UTF8.GetBytes(
        $"file '{url.Replace("'", @"'\''", StringComparison.Ordinal)}'\n"
        + string.Concat(Options.Select(option => $"option {option.Name} {option.Value}\n")));
}
