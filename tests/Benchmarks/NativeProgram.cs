using System.Diagnostics;
using System.Text.Json;
using EdgeDenoise.Verifying;

namespace Benchmarks;

/// <summary>Times the published program through its own <c>bench</c> command.</summary>
internal static class NativeProgram
{
    public static Dictionary<Trial, double> Measure(string program, IEnumerable<Trial> trials, bool allowAvx512)
    {
        Dictionary<Trial, double> milliseconds = [];
        foreach (var group in trials.Where(one => !one.IsPeer).GroupBy(one => one with { Subject = "" }))
        {
            var frame = group.Key;
            string[] arguments =
            [
                "bench", "--json", "--size", $"{frame.Width}x{frame.Height}", "--format", frame.Layout.Format.Name,
                "--threads", $"{frame.Threads}", "--noise", frame.Noise, .. group.SelectMany(one => new[] { "-f", one.Subject }),
            ];
            var start =
                new ProcessStartInfo(program, arguments) { Environment = { ["DOTNET_EnableAVX512"] = allowAvx512 ? "1" : "0" } };
            using var report = JsonDocument.Parse(Command.Run(start));
            foreach (var (one, entry) in group.Zip(report.RootElement.EnumerateArray()))
            {
                milliseconds[one] = entry.GetProperty("msPerFrame").GetDouble();
            }
        }

        return milliseconds;
    }
}
