using System.CommandLine;
using System.Globalization;
using Denoise.FixedPoint;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Commands;

/// <summary>The commands that filter: <c>denoise</c> and <c>detect</c>.</summary>
internal static class PictureCommands
{
    public static Command[] All() => [Denoise(), Detect()];

    private static Command Denoise()
    {
        var chain = new Option<string>("--filter", "-f")
        {
            HelpName = "CHAIN",
            Description = "Filters in order, such as 'switching-median:threshold=40,wiener'. 'edgedenoise filters' lists them.",
            DefaultValueFactory = _ => Chains.Default,
        };
        var command = new Command("denoise", "Filter a picture, a video, a folder of pictures or a camera.") { chain };
        var options = new FilterRunOptions(command, "OUTPUT");
        command.SetAction(parsed => options.Run(parsed, Chains.Parse(parsed.GetRequiredValue(chain)), writesMask: false));
        return command;
    }

    private static Command Detect()
    {
        var threshold = new Option<double>("--threshold")
        {
            HelpName = "T",
            Description = "The least mean difference from its eight neighbours that makes a pixel an impulse, on the 8-bit scale.",
            DefaultValueFactory = _ => 80,
        };
        var command = new Command("detect", "Write a grey mask with impulses as 255 and the rest as 0.") { threshold };
        var options = new FilterRunOptions(command, "MASK");
        command.SetAction(parsed => options.Run(parsed, Detector(parsed.GetValue(threshold)), writesMask: true));
        return command;
    }

    private static Filter Detector(double threshold) =>
        Chains.Parse(string.Create(CultureInfo.InvariantCulture, $"detect:threshold={threshold}"));
}
