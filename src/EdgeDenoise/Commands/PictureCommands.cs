using System.CommandLine;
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
            Description = "Filters in order, such as 'switching-median:threshold=40,wiener'. 'edgedenoise filters' lists them. "
                + $"[default: {DefaultFilter.Description}]",
        };
        var command = new Command("denoise", "Filter a picture, a video, a folder of pictures or a camera.") { chain };
        var options = new FilterRunOptions(command, "OUTPUT");
        var preview = new PreviewOption();
        command.Add(preview.Option);
        command.SetAction(parsed =>
            options.Run(parsed, parsed.GetValue(chain) is { } spec ? Chains.Parse(spec) : null, preview: preview.Read(parsed)));
        return command;
    }

    private static Command Detect()
    {
        var threshold = new Option<string>("--threshold")
        {
            HelpName = "T",
            Description = "The least mean difference from its neighbours that makes a pixel an impulse, on the 8-bit scale.",
            DefaultValueFactory = _ => "80",
        };
        var command = new Command("detect", "Write a grey mask with impulses as 255 and the rest as 0.") { threshold };
        var options = new FilterRunOptions(command, "MASK");
        command.SetAction(parsed =>
        {
            var detector = Chains.Parse($"detect:threshold={FilterSpec.Escape(parsed.GetRequiredValue(threshold))}");
            options.Run(parsed, detector, writesMask: true);
        });
        return command;
    }
}
