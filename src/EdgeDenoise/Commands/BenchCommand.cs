using System.CommandLine;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Commands;

internal sealed class BenchCommand : Command
{
    private readonly Option<string[]> _chains = new("--filter", "-f")
    {
        HelpName = "CHAIN",
        Description = "What to time. May be given more than once. [default: every filter]",
    };

    private readonly Option<string> _size = Text("--size", "WxH", "The frame size.", "1920x1080");
    private readonly Option<string> _format = Text("--format", "NAME", "The pixel format.", "gray");
    private readonly Option<string> _noise =
        Text("--noise", "SPEC", "What to add to the photograph, as for corrupt.", "gaussian:sigma=15");
    private readonly NumberOption<int> _threads = NumberOptions.Threads("1");
    private readonly Option<bool> _json = new("--json") { Description = "Print an array of JSON objects in place of the table." };

    public BenchCommand()
        : base("bench", "Time filters on this machine, on a noisy photograph held in memory.")
    {
        foreach (var option in (Option[])[_chains, _size, _format, _threads, _noise, _json])
        {
            Add(option);
        }

        SetAction(Run);
    }

    private static Option<string> Text(string name, string valueName, string description, string byDefault) =>
        new(name) { HelpName = valueName, Description = description, DefaultValueFactory = _ => byDefault };

    private void Run(ParseResult parsed)
    {
        var (width, height) = SourceSettings.ParseSize(parsed.GetRequiredValue(_size));
        var layout = new FrameLayout(width, height, SourceSettings.ParseFormat(parsed.GetRequiredValue(_format)));
        int threads = parsed.GetValue(_threads) ?? 1;
        Filter[] filters = parsed.GetValue(_chains) is { Length: > 0 } chains
            ? Array.ConvertAll(chains, Chains.Parse)
            : [.. FilterCatalog.SelfContained.Select(Chains.Parse)];
        string noise = parsed.GetRequiredValue(_noise);
        var frame = new BenchFrame(layout, NoiseChains.Parse(noise));
        var timings = filters.Select(filter => frame.Time(filter, threads));
        if (parsed.GetValue(_json))
        {
            PrintJson(timings, layout, threads, noise);
            return;
        }

        Console.Write($"{Machine.Name}, {LaneWidths.Describe(LaneWidths.Best)}, {Machine.Build} build: ");
        Console.WriteLine($"{layout}, {threads} thread(s), {noise}\n");
        Console.WriteLine($"| {"filter",-24} | ms a frame | frames/s | megapixels/s | working KB |");
        Console.WriteLine("|--------------------------|-----------:|---------:|-------------:|-----------:|");
        foreach (var (filter, milliseconds, bytes) in timings)
        {
            double megapixels = (double)width * height / milliseconds / 1000;
            double rate = 1000 / milliseconds, kilobytes = bytes / 1000.0;
            Console.WriteLine($"| {filter,-24} | {milliseconds,10:F3} | {rate,8:F1} | {megapixels,12:F1} | {kilobytes,10:F1} |");
        }
    }

    private static void PrintJson(IEnumerable<Timing> timings, FrameLayout layout, int threads, string noise) =>
        JsonReport.PrintArray(timings, (json, timing) =>
        {
            json.WriteString("filter", timing.Filter.ToString());
            json.WriteNumber("msPerFrame", timing.Milliseconds);
            json.WriteNumber("workingBytes", timing.WorkingBytes);
            json.WriteNumber("width", layout.Width);
            json.WriteNumber("height", layout.Height);
            json.WriteString("format", layout.Format.Name);
            json.WriteNumber("threads", threads);
            json.WriteString("noise", noise);
            json.WriteString("vectors", LaneWidths.Describe(LaneWidths.Best));
            json.WriteString("build", Machine.Build);
        });
}
