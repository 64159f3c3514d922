using System.Globalization;
using System.Numerics;

namespace EdgeDenoise.Frames;

/// <summary>A frame rate or a pixel's aspect, kept exact.</summary>
internal readonly record struct Ratio(int Numerator, int Denominator)
{
    public double Value => (double)Numerator / Denominator;

    /// <summary>Reads 25, 29.97, 30000/1001 or 30000:1001. Null for anything else, and unless it is positive.</summary>
    public static Ratio? TryParse(string text)
    {
        if (text.Split('/', ':') is [var top, var bottom])
        {
            return Positive(top) is { } numerator && Positive(bottom) is { } denominator ? new(numerator, denominator) : null;
        }

        const int Millionths = 1_000_000;
        if (!decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal value)
            || value is < 1m / Millionths or > Millionths)
        {
            return null;
        }

        long scaled = (long)(value * Millionths);
        long common = (long)BigInteger.GreatestCommonDivisor(scaled, Millionths);
        return scaled / common <= int.MaxValue ? new((int)(scaled / common), (int)(Millionths / common)) : null;
    }

    public override string ToString() => $"{Numerator}:{Denominator}";

    private static int? Positive(string digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value > 0 ? value : null;
}
