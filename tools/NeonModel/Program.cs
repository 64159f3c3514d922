using Denoise.Reference;
using EdgeDenoise.Testing;
using NeonModel;

const int Width = 1920, Height = 128;
const string Grain = "gaussian:sigma=15", Mixed = "gaussian:sigma=15,salt-pepper:density=0.1";
string[] cores = ["cortex-a53", "cortex-a72", "neoverse-n1"];

if (args is not [var program, var folder, .. var chains])
{
    Console.Error.WriteLine("Usage: NeonModel ARM64_PROGRAM OUTPUT_FOLDER [CHAIN...]. tools/neon-model supplies the first two.");
    return 2;
}

Directory.CreateDirectory(folder);
var code = new Disassembly(program);
long loadAddress = ExecutionTrace.LoadAddress(program);
var photograph = PlaneFiles.ReadGray("tests/data/public/camera.png");
var clean = new Plane(Width, Height).Map((x, y) => photograph[x % photograph.Width, y + (x / photograph.Width * Height)]);
string[] filters = chains.Length > 0 ? chains : [.. ReferenceCatalog.All.Select(filter => filter.Name).Except(["copy", "defects"])];

Console.WriteLine($"| a pixel | instructions | {string.Join(" | ", cores)} | in inner loops |\n|---|---:|---:|---:|---:|---|");
int faulty = 0;
foreach (string filter in filters)
{
    Model(filter, filter is "impulse" or "directional-median" ? Mixed : Grain);
    if (filter == "auto")
    {
        Model(filter, Mixed);
    }
}

return faulty == 0 ? 0 : 1;

void Model(string filter, string noise)
{
    // The difference between a longer run and a shorter leaves out start-up and the survey of the first frame.
    int extraFrames = filter.StartsWith("soft-sigma", StringComparison.Ordinal) ? 4 : 1;
    Dictionary<long, long> shorter = Count(filter, noise, frames: 1), longer = Count(filter, noise, frames: 1 + extraFrames);
    var stretches = Stretch.Find(
        code, longer.Select(count => (count.Key, (count.Value - shorter.GetValueOrDefault(count.Key)) / (double)(extraFrames * Width * Height))));
    double[][] cycles = Array.ConvertAll(cores, core => CoreModel.Cycles(stretches, core, Path.Combine(folder, "scratch.s")));
    var loops = stretches.Index().Where(entry => entry.Item.IsInnerLoop).ToArray();
    File.WriteAllLines(
        Path.Combine(folder, $"{string.Concat(filter.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'))}{(noise == Mixed ? "-mixed" : "")}.s"),
        loops.SelectMany(loop => loop.Item.Instructions.Select(instruction => $"    {instruction}").Prepend(
            $"// {cycles[1][loop.Index] * loop.Item.RunsPerPixel:F2} {cores[1]} cycles a pixel, {loop.Item.RunsPerPixel:F3} runs: "
            + loop.Item.Instructions[0].Method)));

    string[] faults = [.. loops.SelectMany(loop => loop.Item.Faults(code)).Distinct()];
    faulty += faults.Length;
    Console.WriteLine(
        $"| `{filter}`{(noise == Mixed ? ", with impulses" : "")} | {stretches.Sum(stretch => stretch.Instructions.Count * stretch.RunsPerPixel):F2} | "
        + string.Concat(cycles.Select(core => $"{stretches.Zip(core, (stretch, each) => stretch.RunsPerPixel * each).Sum():F2} | "))
        + $"{string.Join(", ", faults)} |");
}

Dictionary<long, long> Count(string filter, string noise, int frames)
{
    byte[] frame = Array.ConvertAll(NoiseChain.Parse(noise).Apply(clean, seed: 1).Samples, sample => (byte)sample);
    string input = Path.Combine(folder, "scratch.raw");
    File.WriteAllBytes(input, [.. Enumerable.Repeat(frame, frames).SelectMany(bytes => bytes)]);
    string[] arguments = ["denoise", input, "/dev/null", "--to", "raw", "--size", $"{Width}x{Height}", "--format", "gray", "--threads", "1"];
    return ExecutionTrace.Count(program, [.. arguments, "-f", filter], code, loadAddress);
}
