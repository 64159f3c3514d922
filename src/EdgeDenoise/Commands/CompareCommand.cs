using System.CommandLine;
using System.Text.Json;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Argument<string> _first = InputOptions.InputArgument("A");
    private readonly Argument<string> _second = InputOptions.InputArgument("B");
    private readonly InputOptions _inputOptions = new();
    private readonly NumberOption<long> _frames = NumberOptions.Frames();
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };
    private readonly Option<string> _difference = new("--difference")
    {
        HelpName = "FILE",
        Description = "Also write B − A, four times as strong, about mid-grey.",
    };

    public CompareCommand()
        : base("compare", "Measure MSE, PSNR, SSIM and the largest error between two pictures or videos.")
    {
        Add(_first);
        Add(_second);
        Add(_json);
        Add(_difference);
        Add(_frames);
        _inputOptions.AddTo(this);
        SetAction(Run);
    }

    private static Comparison Compare(FrameSource a, FrameSource b, long limit, FrameSink? difference)
    {
        var comparison = new Comparison(a.Layout);
        var (first, second) = (new Frame(a.Layout), new Frame(b.Layout));
        while (comparison.Frames < limit)
        {
            var (hasFirst, hasSecond) = (first.ReadFrom(a), second.ReadFrom(b));
            if (hasFirst && hasSecond)
            {
                comparison.Add(first, second);
                if (difference is not null)
                {
                    Comparison.Difference(first, second).WriteTo(difference);
                }

                continue;
            }

            var (shorter, longer) = hasFirst ? (b, a) : (a, b);
            return comparison.Frames == 0 ? throw shorter.NoFrames()
                : hasFirst == hasSecond ? comparison
                : throw new InputException(
                    $"{longer.Name} has more frames than {shorter.Name}. Add --frames {comparison.Frames} to compare that many.");
        }

        return comparison;
    }

    private static bool IsSameFile(string a, string b) => FileStatus.Of(a)?.IsSameFileAs(FileStatus.Of(b)) == true;

    private static void PrintTable(Comparison comparison)
    {
        void Print(string name, Distance distance) => Console.WriteLine(
            $"{name,-8}{distance.Mse,14:F3}{(distance.Mse == 0 ? "inf" : $"{comparison.Psnr(distance):F2}"),10}"
            + $"{distance.Ssim,9:F4}{distance.LargestError,15}");

        Console.WriteLine($"{"channel",-8}{"MSE",14}{"PSNR dB",10}{"SSIM",9}{"largest error",15}");
        foreach (var (name, distance) in comparison.Channels.Count() > 1 ? comparison.Channels : [])
        {
            Print($"{name}", distance);
        }

        Print("all", comparison.Total);
    }

    private static void WriteJson(Utf8JsonWriter json, Comparison comparison)
    {
        void Write(Distance distance)
        {
            json.WriteFigure("mse", distance.Mse);
            json.WriteFigure("psnr", comparison.Psnr(distance));
            json.WriteFigure("ssim", distance.Ssim);
            json.WriteFigure("maxError", distance.LargestError);
        }

        Write(comparison.Total);
        json.WriteNumber("frames", comparison.Frames);
        json.WriteStartObject("channels");
        foreach (var (name, distance) in comparison.Channels)
        {
            json.WriteStartObject($"{name}");
            Write(distance);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private void Run(ParseResult parsed)
    {
        var (first, second) = (parsed.GetRequiredValue(_first), parsed.GetRequiredValue(_second));
        string? differencePath = parsed.GetValue(_difference);
        if (first == "-" && second == "-")
        {
            throw new UsageException("Only one of A and B can be standard input.");
        }

        if (differencePath is { } path
            && (OutputFile.IsStandardOutput(path) || IsSameFile(path, first) || IsSameFile(path, second)))
        {
            throw new UsageException("--difference needs a file of its own, apart from A, B and standard output.");
        }

        long limit = parsed.GetValue(_frames) ?? long.MaxValue;
        using var a = Inputs.Open(first, _inputOptions.Read(parsed));
        using var b = Inputs.Open(second, _inputOptions.Read(parsed));
        if (!Comparison.AreComparable(a.Layout, b.Layout))
        {
            throw new InputException(
                $"{a.Name} is {a.Layout} with white at {a.Layout.Format.MaxValue}, and {b.Name} is {b.Layout} with white at "
                + $"{b.Layout.Format.MaxValue}. They must have the same size, channels and depth.");
        }

        if (b.Info.Deep is { } deep)
        {
            a.Info.Deep?.ShareScaleWith(deep);
        }

        var info = a.Info.ForOverlay() with { Metadata = null };
        using var difference = differencePath is null ? null : Outputs.Open(differencePath, a.Layout, info);
        var comparison = Compare(a, b, limit, difference);
        difference?.Complete();
        if (parsed.GetValue(_json))
        {
            JsonReport.Print(json => WriteJson(json, comparison));
        }
        else
        {
            PrintTable(comparison);
        }
    }
}
