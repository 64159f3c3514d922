using Denoise.Reference;
using NeonModel;

if (args is not [var program, var folder, .. var chains])
{
    Console.Error.WriteLine(
        "Usage: NeonModel ARM64_PROGRAM OUTPUT_FOLDER [--short|--frame-rates] [CHAIN...].");
    return 2;
}

Directory.CreateDirectory(folder);
var model = new Model(program, folder);
return chains switch
{
    ["--frame-rates", .. var rest] => PrintFrameRates(rest is [] ? ["video", "auto", "median"] : rest),
    ["--short", .. var rest] => PrintCycles(rest, isShort: true),
    _ => PrintCycles(chains, isShort: false),
};

int PrintCycles(string[] given, bool isShort)
{
    var filters = given is [] ? ReferenceCatalog.All.Select(filter => filter.Name).Except(["copy", "defects"]) : given;
    Console.WriteLine(
        $"| a pixel | instructions | {Cells(board => board.Core)} | in inner loops |\n|---|---:|---:|---:|---:|---|");
    int faults = 0;
    foreach (var work in filters.SelectMany(filter => Noises(filter).Select(noise => Workload.Rows(filter, noise, isShort))))
    {
        var cost = model.Of(work);
        string figures = string.Join(" | ", cost.Cycles.Prepend(cost.Instructions).Select(figure => $"{figure:F2}"));
        Console.WriteLine($"| {work.Name} | {figures} | {string.Join(", ", cost.Faults)} |");
        faults += cost.Faults.Length;
    }

    return faults == 0 ? 0 : 1;
}

int PrintFrameRates(string[] filters)
{
    (int Width, int Height)[] sizes = [(640, 480), (1296, 972), (1920, 1080)];
    Console.WriteLine($"| frames a second on one core | {Cells(board => $"{board.Name}, {board.Gigahertz:F1} GHz")} |");
    Console.WriteLine("|---|---:|---:|---:|");
    foreach (string filter in filters)
    {
        double[] cycles = model.Of(new(filter, Workload.Grain, sizes[0].Width, sizes[0].Height, HasChroma: true)).Cycles;
        foreach (var (width, height) in sizes)
        {
            var rates = Board.All.Zip(cycles, (board, perPixel) => board.Gigahertz * 1e9 / (perPixel * width * height));
            string figures = string.Join(" | ", rates.Select(rate => rate < 10 ? $"{rate:F1}" : $"{rate:F0}"));
            Console.WriteLine($"| `{filter}`, {width}×{height} | {figures} |");
        }
    }

    return 0;
}

static string Cells(Func<Board, string> text) => string.Join(" | ", Board.All.Select(text));

static string[] Noises(string filter) => filter switch
{
    "auto" or "almf" => [Workload.Grain, Workload.Mixed],
    "impulse" or "directional-median" => [Workload.Mixed],
    _ => [Workload.Grain],
};
