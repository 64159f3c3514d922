using System.Globalization;

namespace Denoise.FixedPoint;

/// <summary>A setting of a filter: its name, its default and what it accepts.</summary>
/// <param name="Name">As written in a spec.</param>
/// <param name="Default">As written in a spec, or null where there is none.</param>
/// <param name="Meaning">A phrase for help.</param>
/// <param name="Accepts">The valid values, in words.</param>
/// <param name="Read">The value that a text stands for, or null if it is not valid.</param>
internal sealed record Parameter(string Name, string? Default, string Meaning, string Accepts, Func<string, object?> Read)
{
    public const string Auto = "auto";
    public const int MostPasses = 100;

    public static Parameter Passes { get; } = Whole("passes", 1, 1, MostPasses, "how many times to apply the filter");

    public static Parameter Sigma { get; } = Number("sigma", null, 0, 255, "the noise's standard deviation").OrAuto();

    /// <summary>Whether the text names a file, and <see cref="Read"/> takes that file's contents.</summary>
    public bool IsFile { get; init; }

    public static Parameter Number(string name, double? byDefault, double least, double most, string meaning) => new(
        name,
        byDefault is { } value ? Format(value) : null,
        meaning,
        $"{Format(least)} to {Format(most)}",
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number >= least && number <= most ? number : null);

    public static Parameter Whole(string name, int byDefault, int least, int most, string meaning) => new(
        name,
        Format(byDefault),
        meaning,
        $"a whole number from {least} to {most}",
        text => int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number)
            && number >= least && number <= most ? (double)number : null);

    public static string Format(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Also accepts <c>auto</c>, and makes it the default.</summary>
    public Parameter OrAuto() => this with
    {
        Default = Auto,
        Accepts = $"{Auto}, or {Accepts}",
        Read = text => text.Equals(Auto, StringComparison.OrdinalIgnoreCase) ? Auto : Read(text),
    };
}
