using Benchmarks;
using Denoise.FixedPoint;
using OpenCvSharp;

if (args is not [var program, var folder, .. var options] || options is not ([] or ["--quick"]))
{
    Console.Error.WriteLine("Usage: Benchmarks NATIVE_PROGRAM OUTPUT_FOLDER [--quick]. tools/benchmark supplies the first two.");
    return 2;
}

var effort = options is [] ? Effort.Full : Effort.Quick;
Directory.CreateDirectory(folder);
string? processor =
    File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
Console.WriteLine(
    $"{processor?.Split(':', 2)[1].Trim()}, {Environment.ProcessorCount} cores with {LaneWidths.Describe(LaneWidths.Best)}, "
    + $".NET {Environment.Version}, OpenCV {Cv2.GetVersionString()}.\n");

var milliseconds = FrameBenchmark.Measure([.. FilterSpeed.Trials, .. ThreadGain.Trials], effort, folder);
File.WriteAllText(Path.Combine(folder, "speed.svg"), Chart.Svg(trial => milliseconds[trial]));
Console.Write(FilterSpeed.Section(milliseconds) + ThreadGain.Section(milliseconds));

var processes = new WholeProcesses(program, folder, effort);
Console.Write(processes.SpeedSection() + processes.MemorySection());
return 0;
