using System.Diagnostics;
using System.Globalization;
using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Measuring;
using EdgeDenoise.Verifying;

namespace Benchmarks;

internal sealed record ProcessResult(string Name, double? MillisecondsPerFrame, double PeakMegabytes);

/// <summary>Whole programs from start to exit, writing to a pipe that is read and thrown away.</summary>
internal static class WholeProcesses
{
    public const string Ours = "`median`, 1080p Y4M file to pipe", Ffmpeg = "ffmpeg `removegrain=4:4:4`, the same";

    private const int Frames = 200, Runs = 5;

    private static readonly FrameLayout[] Piped =
    [
        new(1920, 1080, PixelFormat.Yuv420), new(1920, 10_800, PixelFormat.Yuv420), new(4056, 3040, PixelFormat.Parse("SRGGB16")),
    ];

    public static ProcessResult[] Measure(string program, string folder)
    {
        string video = Path.Combine(folder, "noisy.y4m");
        WriteVideo(video);
        string[] ffmpeg = ["ffmpeg", "-v", "error", "-nostdin", "-threads", "1", "-filter_threads", "1", "-i", video];
        ProcessResult[] results =
        [
            Time(Ours, Frames, ":", [program, "denoise", video, "-", "-f", "median", "--threads", "1"]),
            Time(Ffmpeg, Frames, ":", [.. ffmpeg, "-vf", "removegrain=4:4:4", "-f", "yuv4mpegpipe", "-"]),
            Time("`copy`, the same", Frames, ":", [program, "denoise", video, "-", "-f", "copy", "--threads", "1"]),
            Time("`auto`, the same", Frames, ":", [program, "denoise", video, "-", "--threads", "1"]),
            .. from filter in (string[])["median", "auto"]
               from layout in Piped
               select FromPipe(program, video, filter, layout),
        ];
        File.Delete(video);
        return results;
    }

    // The video's bytes stand in for headerless frames of any format: only the memory is of interest.
    private static ProcessResult FromPipe(string program, string video, string filter, FrameLayout layout)
    {
        const int PipedFrames = 4;
        string size = $"{layout.Width}x{layout.Height}", feeder = $"tail -c {PipedFrames * layout.FrameBytes} \"$video\"";
        string[] command = [program, "denoise", "-", "-", "-f", filter, "--size", size, "--format", layout.Format.Name];
        return Time($"`{filter}`, {layout} pipe to pipe, all threads", frames: null, feeder, command, video);
    }

    private static ProcessResult Time(string name, int? frames, string feeder, string[] command, string video = "")
    {
        string script =
            $"set -o pipefail; video=$0; exec 3>&1; {feeder} | /usr/bin/time -f %M -o /dev/fd/3 \"$@\" | cat > /dev/null";
        var runs = Enumerable.Range(0, Runs).Select(_ =>
        {
            var clock = Stopwatch.StartNew();
            string kilobytes = Command.Run(new ProcessStartInfo("bash", ["-c", script, video, .. command]));
            double bytes = 1024 * double.Parse(kilobytes, CultureInfo.InvariantCulture);
            return (Milliseconds: clock.Elapsed.TotalMilliseconds, Bytes: bytes);
        }).ToArray();
        return new(
            name, runs.Select(run => run.Milliseconds).Order().ElementAt(Runs / 2) / frames, runs.Max(run => run.Bytes) / 1e6);
    }

    private static void WriteVideo(string path)
    {
        var frame = new BenchFrame(new FrameLayout(1920, 1080, PixelFormat.Yuv420), NoiseChain.Parse(Trial.Grain));
        using var file = File.Create(path);
        file.Write("YUV4MPEG2 W1920 H1080 F30:1 Ip A1:1 C420jpeg\n"u8);
        for (int i = 0; i < Frames; i++)
        {
            file.Write("FRAME\n"u8);
            file.Write(frame.Noisy);
        }

        GC.KeepAlive(frame);
    }
}
