using System.Diagnostics;
using System.Globalization;
using System.Text;
using Denoise.FixedPoint;

namespace Benchmarks;

/// <summary>The native program and ffmpeg from start to exit, writing to a pipe that is read and thrown away.</summary>
internal sealed class WholeProcesses(string program, string folder, Effort effort)
{
    private readonly string _clip = Path.Combine(folder, "clip");

    public string SpeedSection()
    {
        var layout = new FrameLayout(1920, 1080, PixelFormat.Yuv420);
        WriteClip(layout, effort.ClipFrames, isY4m: true, pans: true);
        string[] panning = Row("`video`, panning camera", Ours("video"));
        WriteClip(layout, effort.ClipFrames, isY4m: true, pans: false);
        string[][] rows =
        [
            Row("`video`, fixed camera", Ours("video")),
            panning,
            Row("ffmpeg `hqdn3d`", Ffmpeg("hqdn3d")),
            Row("`auto`", Ours("auto")),
            Row("`median`", Ours("median")),
            Row("ffmpeg `removegrain`, its median", Ffmpeg("removegrain=4:4:4")),
        ];
        File.Delete(_clip);
        return Table.Section(
            "How does the program compare with ffmpeg?",
            $"Each is a whole process on one thread. It reads {effort.ClipFrames} frames of 1080p `yuv420p` from a Y4M file and "
            + "writes to a pipe.",
            ["program", "ms a frame", "peak resident MB"],
            rows);

        string[] Ours(string filter) => [program, "denoise", _clip, "-", "-f", filter, "--threads", "1"];

        string[] Ffmpeg(string filter) =>
        [
            "ffmpeg", "-v", "error", "-nostdin", "-threads", "1", "-filter_threads", "1", "-i", _clip,
            "-vf", filter, "-f", "yuv4mpegpipe", "-",
        ];

        string[] Row(string name, string[] command)
        {
            var runs = Enumerable.Range(0, effort.Rounds).Select(_ => Run(feeder: ":", command)).ToArray();
            double milliseconds = runs.Min(run => run.Milliseconds) / effort.ClipFrames;
            return [name, Table.Figure(milliseconds), $"{runs.Max(run => run.Megabytes):F1}"];
        }
    }

    public string MemorySection()
    {
        const int Frames = 4;
        string[] filters = ["median", "auto", "video"];
        FrameLayout[] layouts =
        [
            new(640, 480, PixelFormat.Yuv420), new(1296, 972, PixelFormat.Yuv420), new(4056, 3040, PixelFormat.Parse("SRGGB16")),
        ];
        string[][] rows = Array.ConvertAll(layouts, Row);
        File.Delete(_clip);
        return Table.Section(
            "How much memory does the program take?",
            "This is the peak resident MB from a pipe to a pipe, with the default number of threads.",
            ["frame", "its own size", .. filters.Select(filter => $"`{filter}`")],
            rows);

        string[] Row(FrameLayout layout)
        {
            WriteClip(layout, Frames, isY4m: false, pans: false);
            string[] command =
                [program, "denoise", "-", "-", "--size", $"{layout.Width}x{layout.Height}", "--format", layout.Format.Name];
            var peaks = filters.Select(filter => Run(feeder: "cat \"$0\"", [.. command, "-f", filter]).Megabytes);
            string name = $"{layout.Width}×{layout.Height} `{layout.Format.Name}`";
            return [name, .. peaks.Prepend(layout.FrameBytes / 1e6).Select(megabytes => $"{megabytes:F1}")];
        }
    }

    private (double Milliseconds, double Megabytes) Run(string feeder, string[] command)
    {
        // The benchmark tunes malloc for OpenCV. These programs run as a user runs them.
        string script = "unset MALLOC_MMAP_THRESHOLD_ MALLOC_TRIM_THRESHOLD_; set -o pipefail; exec 3>&1; "
            + $"{feeder} | /usr/bin/time -f %M -o /dev/fd/3 \"$@\" | cat > /dev/null";
        var clock = Stopwatch.StartNew();
        string kibibytes = Command.Run(new ProcessStartInfo("bash", ["-c", script, _clip, .. command]));
        return (clock.Elapsed.TotalMilliseconds, 1024 * double.Parse(kibibytes, CultureInfo.InvariantCulture) / 1e6);
    }

    private void WriteClip(FrameLayout layout, int count, bool isY4m, bool pans)
    {
        byte[][] frames = new byte[Math.Min(count, Scene.DistinctFrames)][];
        for (int number = 0; number < frames.Length; number++)
        {
            Scene.Draw(frames[number] = new byte[layout.FrameBytes], layout, number: number, pans: pans);
        }

        using var file = File.Create(_clip);
        file.Write(isY4m ? Encoding.ASCII.GetBytes($"YUV4MPEG2 W{layout.Width} H{layout.Height} F30:1 Ip A1:1 C420jpeg\n") : []);
        for (int number = 0; number < count; number++)
        {
            file.Write(isY4m ? "FRAME\n"u8 : []);
            file.Write(frames[number % frames.Length]);
        }

        // Or the system would still be writing it out while the programs are timed.
        file.Flush(flushToDisk: true);
    }
}
