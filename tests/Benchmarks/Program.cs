using Benchmarks;
using EdgeDenoise.Linux;
using EdgeDenoise.Measuring;
using EdgeDenoise.Verifying;
using OpenCvSharp;

if (args is not [var program, var folder, .. var options] || options is not ([] or ["--quick"]))
{
    Console.Error.WriteLine("Usage: Benchmarks NATIVE_PROGRAM OUTPUT_FOLDER [--quick]. tools/benchmark supplies the first two.");
    return 2;
}

Directory.CreateDirectory(folder);
Trial[] headline =
[
    .. Trial.All.Where(one => one.Height == 1080 && (one.Bits == 8 || one.Subject is "median" or Peers.Median))
        .Where(one => one.Threads == 1 || one.Subject is "auto" or "impulse" or "hot-pixels" or "median" or "copy"),
];
Trial[] trials = options is [] ? [.. Trial.All] : headline;
Console.Error.WriteLine($"Timing {trials.Length} trials. Leave the machine idle.");
Dictionary<Trial, double> jit = [], native = [], nativeAvx2 = [];

// A shared machine has slow minutes, which would fall on one side of a ratio. So what the targets rest on is timed three times.
foreach (var round in (Trial[][])[headline, trials, headline])
{
    KeepBest(jit, FrameBenchmark.Measure(round, folder));
    KeepBest(native, NativeProgram.Measure(program, round, allowAvx512: true));
    KeepBest(nativeAvx2, NativeProgram.Measure(program, headline, allowAvx512: false));
}

var results = new Results(jit, native, nativeAvx2, WholeProcesses.Measure(program, folder));
string report =
    $"{Machine.Name}, {Environment.ProcessorCount} cores, .NET {Environment.Version}, OpenCV {Cv2.GetVersionString()}.\n\n"
    + Report.Markdown(results);
File.WriteAllText(Path.Combine(folder, "results.md"), report);
File.WriteAllText(Path.Combine(folder, "speed.svg"), Chart.Svg(results.With(results.Native)));
Console.Write(report);
return 0;

static void KeepBest(Dictionary<Trial, double> best, Dictionary<Trial, double> round)
{
    foreach (var (trial, milliseconds) in round)
    {
        best[trial] = Math.Min(milliseconds, best.GetValueOrDefault(trial, double.MaxValue));
    }
}
