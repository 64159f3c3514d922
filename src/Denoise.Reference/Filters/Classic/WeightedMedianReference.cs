using System.Globalization;

namespace Denoise.Reference;

/// <summary>Hong and Kim 2015: the median of a window whose samples are repeated by their weights.</summary>
public static class WeightedMedianReference
{
    /// <param name="input">The plane to filter.</param>
    /// <param name="digits">The nine weights in reading order, as the decimal digits of one number.</param>
    public static Plane Apply(Plane input, int digits) =>
        Apply(input, [.. digits.ToString("D9", CultureInfo.InvariantCulture).Select(digit => digit - '0')]);

    public static Plane Apply(Plane input, int[] weights) =>
        input.MapWindows(window => window.SelectMany((sample, i) => Enumerable.Repeat(sample, weights[i])).ToArray().Median());
}
