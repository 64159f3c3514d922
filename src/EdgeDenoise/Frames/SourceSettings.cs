using System.Globalization;
using Denoise.FixedPoint;

namespace EdgeDenoise.Frames;

/// <summary>What the user says about an input. Null leaves it to the header or the camera.</summary>
internal sealed record SourceSettings
{
    public (int Width, int Height)? Size { get; init; }

    /// <summary>A name that <see cref="ParseFormat"/> accepts.</summary>
    public string? FormatName { get; init; }

    public PixelFormat? Format => FormatName is null ? null : ParseFormat(FormatName);

    /// <summary>Bytes from row to row of headerless input.</summary>
    public int? Stride { get; init; }

    /// <summary>Grey input is really a mosaic in this order, such as RGGB.</summary>
    public string? BayerOrder { get; init; }

    public Ratio? FrameRate { get; init; }

    /// <summary>The bits that the samples really have, where their container is deeper.</summary>
    public int? Bits { get; init; }

    /// <summary>Whether headerless YUV uses every value, or only 16 to 235.</summary>
    public bool? IsFullRange { get; init; }

    /// <summary>A pipe comes from a camera, which must never be kept waiting.</summary>
    public bool IsLive { get; init; }

    /// <summary>The output can say how a video is rotated, so its pixels need not be turned upright.</summary>
    public bool KeepsRotation { get; init; }

    /// <summary>Ask a Pi camera for the sensor's own data.</summary>
    public bool Raw { get; init; }

    public TimeSpan? Shutter { get; init; }

    public double? Gain { get; init; }

    /// <summary>Passed to the Pi camera program as they are.</summary>
    public IReadOnlyList<string> CameraArguments { get; init; } = [];

    /// <summary>How long a camera may be silent. By default it follows from the frame rate and the shutter.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <exception cref="UsageException">It is not WxH, or is past the limits.</exception>
    public static (int Width, int Height) ParseSize(string text)
    {
        if (text.Split(['x', 'X', '×', '*', ':', ','], StringSplitOptions.TrimEntries) is not [var left, var right]
            || !int.TryParse(left, NumberStyles.None, CultureInfo.InvariantCulture, out int width)
            || !int.TryParse(right, NumberStyles.None, CultureInfo.InvariantCulture, out int height))
        {
            throw new UsageException($"'{text}' is not a size. Write WIDTHxHEIGHT, such as 1920x1080.");
        }

        return Geometry.Fault(width, height) is { } fault ? throw new UsageException($"The {fault}.") : (width, height);
    }

    /// <exception cref="UsageException">The name is unknown, or is a Pi 5's compressed raw.</exception>
    public static PixelFormat ParseFormat(string name)
    {
        if (name.Contains("PISP_COMP", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException(
                $"{name} is a Pi 5's lossy compressed raw, which cannot be filtered. "
                + "Capture unpacked raw with --mode WIDTH:HEIGHT:BITS:U, and give its format, such as SBGGR16.");
        }

        try
        {
            string plain = name.Trim().Replace('-', '_');
            return PixelFormat.TryParse(plain, out var format) ? format : PixelFormat.Parse(name);
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message + Names.Suggestion(PixelFormatTable.ByName.Keys, name));
        }
    }

    /// <exception cref="UsageException">It is none of the four.</exception>
    public static string ParseBayerOrder(string text) => text.ToUpperInvariant() is "RGGB" or "BGGR" or "GRBG" or "GBRG"
        ? text.ToUpperInvariant()
        : throw new UsageException($"'{text}' is not a Bayer order. The orders are RGGB, BGGR, GRBG and GBRG.");

    /// <exception cref="UsageException">It is not a positive number or fraction.</exception>
    public static Ratio ParseFrameRate(string text) =>
        Ratio.TryParse(text) ?? throw new UsageException($"'{text}' is not a frame rate. Write it as 30, 0.5 or 30000/1001.");

    /// <summary>Microseconds, unless it ends in us, ms or s.</summary>
    /// <exception cref="UsageException">It is not a time from a microsecond to a day.</exception>
    public static TimeSpan ParseShutter(string text)
    {
        string number = text.TrimEnd('u', 'm', 's');
        double unit = text[number.Length..] switch { "" or "us" => 1, "ms" => 1e3, "s" => 1e6, _ => 0 };
        return ParsePositive(number) * unit is >= 1 and <= TimeSpan.MicrosecondsPerDay and var microseconds
            ? TimeSpan.FromMicroseconds(microseconds)
            : throw new UsageException($"'{text}' is not a shutter time. Write microseconds, or add a unit: 20000, 20ms, 6s.");
    }

    /// <summary>Whether a range's name means full range.</summary>
    /// <exception cref="UsageException">It is neither of the two.</exception>
    public static bool ParseRange(string text) => text.ToLowerInvariant() switch
    {
        "full" or "pc" => true,
        "limited" or "tv" => false,
        _ => throw new UsageException($"'{text}' is not a range. The ranges are full and limited."),
    };

    /// <exception cref="UsageException">It is not a positive number.</exception>
    public static double ParseGain(string text) =>
        ParsePositive(text) ?? throw new UsageException($"'{text}' is not a gain. Write a positive number, such as 8 or 1.5.");

    /// <exception cref="UsageException">It is not a positive number of seconds, up to a day.</exception>
    public static TimeSpan ParseTimeout(string text) => ParsePositive(text) is <= TimeSpan.SecondsPerDay and var seconds
        ? TimeSpan.FromSeconds(seconds)
        : throw new UsageException($"'{text}' is not a timeout. Write seconds, such as 30, up to a day's.");

    private static double? ParsePositive(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) && value > 0 ? value : null;
}
