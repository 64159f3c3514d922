using Benchmarks;
using EdgeDenoise.Measuring;
using OpenCvSharp;

if (args is not [var program, var folder, .. var options] || options is not ([] or ["--quick"]))
{
    Console.Error.WriteLine("Usage: Benchmarks NATIVE_PROGRAM OUTPUT_FOLDER [--quick]. tools/benchmark supplies the first two.");
    return 2;
}

Directory.CreateDirectory(folder);
Trial[] headline =
    [.. Trial.All.Where(
        one => one is { Height: 1080, Threads: 1 } && (one.Bits == 8 || one.Subject is "median" or Peers.Median))];
Trial[] trials = options is [] ? [.. Trial.All] : headline;
Console.Error.WriteLine($"Timing {trials.Length} trials. Leave the machine idle.");
var results = new Results(
    FrameBenchmark.Measure(trials, folder),
    NativeProgram.Measure(program, trials, allowAvx512: true),
    NativeProgram.Measure(program, headline, allowAvx512: false),
    WholeProcesses.Measure(program, folder));

string report =
    $"{Machine.Name}, {Environment.ProcessorCount} cores, .NET {Environment.Version}, OpenCV {Cv2.GetVersionString()}.\n\n"
    + Report.Markdown(results);
File.WriteAllText(Path.Combine(folder, "results.md"), report);
File.WriteAllText(Path.Combine(folder, "speed.svg"), Chart.Svg(results.With(results.Native)));
Console.Write(report);
return 0;
