using Denoise.Reference;
using EdgeDenoise.Testing;
using NeonModel;

const int Width = 1920;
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
string[] filters =
    chains.Length > 0 ? chains : [.. ReferenceCatalog.All.Select(filter => filter.Name).Except(["copy", "defects"])];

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
    // These three run many short loops, whose trace over a whole frame takes gigabytes.
    string[] words = filter.Split(':', ',');
    int height = words.Contains("myriad") || words.Contains("almf") ? 8 : words.Contains("soft-sigma") ? 60 : 1080;
    var clean = new Plane(Width, height).Map((x, y) => photograph[x % photograph.Width, (y + 200) % photograph.Height]);
    byte[] frame = Array.ConvertAll(NoiseChain.Parse(noise).Apply(clean, seed: 1).Samples, sample => (byte)sample);

    // The difference between a longer run and a shorter leaves out start-up and the survey of the first frame.
    int extraFrames = words.Contains("soft-sigma") ? 4 : 1;
    Dictionary<long, long> shorter = Count(filter, frame, frames: 1), longer = Count(filter, frame, frames: 1 + extraFrames);
    double pixels = extraFrames * frame.Length;
    var stretches = Stretch.Find(code, longer.Select(at => (at.Key, (at.Value - shorter.GetValueOrDefault(at.Key)) / pixels)));
    double[][] cycles = Array.ConvertAll(cores, core => CoreModel.Cycles(stretches, core, Path.Combine(folder, "scratch.s")));
    var loops = stretches.Index().Where(entry => entry.Item.IsInnerLoop).ToArray();
    string stem = string.Concat(filter.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-')) + (noise == Mixed ? "-mixed" : "");
    File.WriteAllLines(
        Path.Combine(folder, $"{stem}.s"),
        loops.SelectMany(loop => loop.Item.Instructions.Select(instruction => $"    {instruction}").Prepend(
            $"// {cycles[1][loop.Index] * loop.Item.RunsPerPixel:F2} {cores[1]} cycles a pixel: "
            + loop.Item.Instructions[0].Method)));

    string[] faults = [.. loops.SelectMany(loop => loop.Item.Faults(code)).Distinct()];
    faulty += faults.Length;
    var figures = cycles.Prepend([.. stretches.Select(stretch => (double)stretch.Instructions.Count)])
        .Select(costs => $"{stretches.Zip(costs, (stretch, cost) => stretch.RunsPerPixel * cost).Sum():F2}");
    string name = $"`{filter}`{(noise == Mixed ? ", with impulses" : "")}";
    Console.WriteLine($"| {name} | {string.Join(" | ", figures)} | {string.Join(", ", faults)} |");
}

Dictionary<long, long> Count(string filter, byte[] frame, int frames)
{
    string input = Path.Combine(folder, "scratch.raw");
    File.WriteAllBytes(input, [.. Enumerable.Repeat(frame, frames).SelectMany(bytes => bytes)]);
    string size = $"{Width}x{frame.Length / Width}";
    string[] arguments = ["denoise", input, "/dev/null", "--to", "raw", "--size", size, "--format", "gray", "--threads", "1"];
    return ExecutionTrace.Count(program, [.. arguments, "-f", filter], code, loadAddress);
}
