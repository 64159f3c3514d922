using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Denoise.FixedPoint;

namespace EdgeDenoise.Commands;

/// <summary>An option that takes a number in a range, and names the range when it gets anything else.</summary>
internal sealed class NumberOption<T> : Option<T?>
    where T : struct, INumber<T>, IMinMaxValue<T>
{
    public NumberOption(string name, string valueName, T least, T most, string description)
        : base(name)
    {
        (HelpName, Description) = (valueName, description);
        CustomParser = result =>
        {
            string text = result.Tokens[^1].Value;
            if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && value >= least && value <= most)
            {
                return value;
            }

            string kind = typeof(T) == typeof(double) ? "a number" : "a whole number";
            string range = least == T.MinValue ? "" : most == T.MaxValue ? $", {least} or more" : $" from {least} to {most}";
            result.AddError($"{name} takes {kind}{range}, not '{text}'.");
            return null;
        };
    }
}

internal static class NumberOptions
{
    public static NumberOption<long> Frames(string description = "Stop after this many frames.") =>
        new("--frames", "N", 1, long.MaxValue, description);

    public static NumberOption<int> Threads(string byDefault) => new(
        "--threads", "N", 1, DenoiserOptions.MaxThreads,
            $"Threads to filter with. The output never depends on it. [default: {byDefault}]");
}
