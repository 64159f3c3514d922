using System.CommandLine;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Verifying;

namespace EdgeDenoise.Commands;

internal sealed class VerifyCommand : Command
{
    // The references are slow and hold several planes of doubles: all of a large picture would outgrow a small board.
    private const int CropSide = 256;

    private readonly Argument<string> _input = new("INPUT")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Your own picture, video or camera, in place of generated frames.",
    };

    private readonly InputOptions _inputOptions = new();
    private readonly Option<string> _filters = new("--filter", "-f")
    {
        HelpName = "CHAIN",
        Description = "Only these filters, each alone and with the settings given.",
    };

    private readonly Option<bool> _whole = new("--whole")
    {
        Description = $"All of INPUT, not its middle {CropSide}×{CropSide}.",
    };

    public VerifyCommand()
        : base("verify", "Check every filter, depth and vector width on this machine against the floating-point reference.")
    {
        Add(_input);
        Add(_filters);
        Add(_whole);
        _inputOptions.AddTo(this);
        SetAction(Run);
    }

    /// <summary>Prints a line for each filter and depth.</summary>
    /// <exception cref="FailureException">One of them is past its tolerance.</exception>
    public static void Report(IEnumerable<Subject> filters, IReadOnlyList<Trial> trials, TextWriter output)
    {
        var depths = trials.GroupBy(trial => trial.Frame.Layout.Format.BitDepth).ToList();
        var verdicts = new List<Verdict>();
        output.WriteLine($"{"filter",-26}bits  largest error  allowed  differing  near ties");
        foreach (var verdict in filters.SelectMany(filter => depths.Select(depth => new Verifier(filter).Verify([.. depth]))))
        {
            var found = verdict.Agreement;
            output.WriteLine(
                $"{verdict.Filter,-26}{verdict.Bits,4}{found.LargestError,15}{verdict.Tolerance.Levels,9}"
                + $"{100 * found.DifferingShare,10:F2}%{100 * found.NearTieShare,10:F2}%  "
                + (verdict.Problem is null ? "ok" : $"FAILED: {verdict.Problem}"));
            verdicts.Add(verdict);
        }

        string[] failed =
            [.. verdicts.Where(verdict => verdict.Problem is not null).Select(verdict => verdict.Filter).Distinct()];
        string lanes = string.Join(", ", LaneWidths.Supported.Select(LaneWidths.Describe));
        output.WriteLine(failed.Length == 0
            ? $"All {verdicts.Count} checks passed, with the same bytes from {lanes}."
            : throw new FailureException(
                $"These filters are wrong on this machine: {string.Join(", ", failed)}.\n"
                + "Check its power supply and any overclock. If it fails the same way again, please report it with this table."));
    }

    private static Subject[] OnePassEach(string chain)
    {
        Settings[] links = [.. Chains.Parse(chain).Links];
        return links.All(link => link[Parameter.Passes.Name] == 1)
            ? Array.ConvertAll(links, link => new Subject(link.ToString(), link))
            : throw new UsageException("Tolerances are for one pass of a filter. Leave out passes=.");
    }

    private static Trial OwnPicture(string input, SourceSettings settings, bool whole)
    {
        var frame = Inputs.FirstFrame(input, settings);
        var (width, height) = (frame.Layout.Width, frame.Layout.Height);
        var (keptWidth, keptHeight) = whole ? (width, height) : (Math.Min(width, CropSide), Math.Min(height, CropSide));
        if ((keptWidth, keptHeight) != (width, height))
        {
            Messages.Warning($"Using the middle {keptWidth}x{keptHeight} of {input}. Add --whole for all of it.");
        }

        return new Trial(input, frame.Crop((width - keptWidth) / 2, (height - keptHeight) / 2, keptWidth, keptHeight));
    }

    private void Run(ParseResult parsed)
    {
        Subject[] filters = parsed.GetValue(_filters) is { } chain
            ? OnePassEach(chain)
            : [.. FilterCatalog.All.Select(Subject.WithDefaults)];
        Trial[] trials = parsed.GetValue(_input) is { } input
            ? [OwnPicture(input, _inputOptions.Read(parsed), parsed.GetValue(_whole))]
            : TrialFrames.All();
        Report(filters, trials, Console.Out);
    }
}
