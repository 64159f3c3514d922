using System.Text;
using EdgeDenoise.Verifying;

namespace Benchmarks;

/// <summary>The tables of docs/results.md.</summary>
internal static class Report
{
    public static string Markdown(Results results)
    {
        var text = new StringBuilder();
        Table(
            "Targets",
            ["1080p, 8 bits, one thread", "target", "native", "JIT", "native, AVX2 only"],
            Targets.All.Select(target => (string[])[target.Subject, target.Goal, .. results.Builds.Select(target.Judge)]));

        ProcessResult ours = Process(WholeProcesses.Ours), ffmpeg = Process(WholeProcesses.Ffmpeg);
        Table(
            "Whole processes",
            ["run", "ms a frame", "peak resident MB"],
            [
                .. results.Processes.Select(run =>
                    (string[])[run.Name, run.MillisecondsPerFrame is { } time ? Figure(time) : "", $"{run.PeakMegabytes:F1}"]),
                [
                    "ffmpeg over `median` (target: ≥ 3 and ≥ 3)",
                    $"{ffmpeg.MillisecondsPerFrame / ours.MillisecondsPerFrame:F2}×",
                    $"{ffmpeg.PeakMegabytes / ours.PeakMegabytes:F1}×",
                ],
            ]);

        foreach (var (title, build) in new[] { ("native", results.Native), ("JIT", results.Jit) })
        {
            Trial[] frames =
                [.. from bits in (int[])[8, 16] from size in Trial.Sizes select new Trial("", size.Width, size.Height, bits)];
            Table(
                $"Milliseconds a frame: {title}",
                ["one thread / all", .. frames.Select(frame => $"{frame.Width}×{frame.Height}, {frame.Bits} bits")],
                Trial.All.Select(one => one.Subject).Distinct().Select(subject =>
                    (string[])[subject, .. frames.Select(frame => Cell(results.With(build), frame with { Subject = subject }))]));
        }

        return text.ToString();

        ProcessResult Process(string name) => results.Processes.Single(run => run.Name == name);

        void Table(string title, string[] heading, IEnumerable<string[]> rows)
        {
            text.Append("## ").Append(title).Append("\n\n");
            foreach (string[] row in rows.Prepend([.. heading.Select(_ => "---")]).Prepend(heading))
            {
                text.Append("| ").AppendJoin(" | ", row).Append(" |\n");
            }

            text.Append('\n');
        }
    }

    /// <summary>Three significant digits.</summary>
    public static string Figure(double value) =>
        value < 1 ? $"{value:F3}" : value < 10 ? $"{value:F2}" : value < 100 ? $"{value:F1}" : $"{value:F0}";

    private static string Cell(Func<Trial, double> time, Trial one) =>
        string.Join(" / ", new[] { one, one with { Threads = Environment.ProcessorCount } }.Select(time).Where(double.IsFinite)
            .Select(Figure));
}
