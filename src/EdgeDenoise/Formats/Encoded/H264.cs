using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>ffmpeg's arguments for coding frames as H.264, in hardware where that works and otherwise with libx264.</summary>
internal static class H264
{
    private const string Hardware = "h264_v4l2m2m";
    private const int HardwareSide = 1920, HardwarePixels = 1920 * 1088;

    // 4 Mbit/s for 1080p30, which clean video does not outgrow. Slow video needs more for each frame.
    private const double BitsPerPixel = 0.065, LeastRate = 10;

    private static readonly Dictionary<string, bool> HardwareWorks = [];

    /// <summary>
    /// Whether a short trial succeeds with a container, as not every ffmpeg gets the hardware's headers into each.
    /// </summary>
    public static bool TryHardware(string[] container)
    {
        lock (HardwareWorks)
        {
            string[] trial =
            [
                "-nostdin", "-loglevel", "error", "-f", "lavfi", "-i", "color=size=640x480,format=yuv420p", "-frames:v", "3",
                .. HardwareArguments(fullRange: true, matrix: null),
                .. container[1] == "rtsp" ? ["-f", "h264"] : container, "-y", "/dev/null",
            ];
            return HardwareWorks.TryGetValue(container[1], out bool works)
                ? works
                : HardwareWorks[container[1]] = Ffmpeg.Ask("ffmpeg", trial).Failure is null;
        }
    }

    /// <summary>After the hardware has failed on real frames, later attempts use libx264.</summary>
    public static void GiveUpHardware(string[] container)
    {
        lock (HardwareWorks)
        {
            HardwareWorks[container[1]] = false;
        }
    }

    /// <param name="container">The muxer's arguments, which start with -f and its name.</param>
    /// <param name="isPrompt">Whether each frame must come out as soon as it has gone in.</param>
    public static (string[] Arguments, bool UsesHardware) Arguments(
        FrameLayout layout, StreamInfo info, EncoderSettings settings, string[] container, bool isPrompt, double keySeconds)
    {
        double rate = info.FrameRate?.Value ?? 30, pixels = (double)layout.Width * layout.Height;
        var picture = new CodedPicture(layout, info);
        bool fits = Math.Max(layout.Width, layout.Height) <= HardwareSide && pixels <= HardwarePixels && !layout.Interlaced;
        bool hardware = settings.Quality is null && fits && TryHardware(container);
        long? bitrate = settings.Bitrate
            ?? (hardware ? (long)(BitsPerPixel * pixels * Math.Max(rate, LeastRate)) + 100_000 : null);
        string[] arguments =
        [
            .. hardware ? HardwareArguments(picture.IsFullRange, picture.Matrix) : Software(pixels * rate, isPrompt),
            .. layout.Interlaced ? ["-flags:v", "+ildct+ilme"] : (string[])[],
            .. bitrate is { } bits
                ? ["-b:v", $"{bits}", "-maxrate", $"{bits}", "-bufsize", $"{2 * bits}"]
                : (string[])["-crf", $"{settings.Quality ?? (isPrompt ? 23 : 20)}"],

            // By time, because frames may be dropped. The count only keeps the encoder from adding key frames of its own.
            "-force_key_frames", $"expr:isnan(prev_forced_t)+gte(t,prev_forced_t+{keySeconds - 0.001:0.###})",
            "-g", $"{Math.Clamp(2 * keySeconds * rate, 2, 1000):0}",
        ];
        return (arguments, hardware);
    }

    // ffmpeg does not tell the hardware the range or the matrix, so they are written into its output.
    private static string[] HardwareArguments(bool fullRange, string? matrix)
    {
        int code = matrix switch { null => 2, "bt709" => 1, "bt2020nc" => 9, _ => 6 };
        string tags = $"h264_metadata=video_full_range_flag={(fullRange ? 1 : 0)}:matrix_coefficients={code}";
        return ["-c:v", Hardware, "-bsf:v", tags];
    }

    // The limits are estimates, which leave about half of a Pi 4's or a small PC's cores to the filter.
    private static string[] Software(double pixelsPerSecond, bool isPrompt)
    {
        int threads = Math.Min(Environment.ProcessorCount, 4);
        double share = pixelsPerSecond / threads / (RuntimeInformation.ProcessArchitecture == Architecture.X64 ? 20e6 : 2.5e6);
        string preset = !isPrompt || share < 1 ? "veryfast" : share < 2 ? "superfast" : "ultrafast";
        string[] tuning = isPrompt ? ["-tune", "zerolatency"] : [];
        return ["-c:v", "libx264", "-preset", preset, "-threads", $"{threads}", .. tuning];
    }
}
