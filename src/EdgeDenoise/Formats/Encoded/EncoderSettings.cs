using System.Globalization;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>What the user asks of H.264. With neither a bitrate nor a quality, the encoder's defaults apply.</summary>
internal sealed record EncoderSettings
{
    public const int BestQuality = 1, WorstQuality = 51;

    /// <summary>Bits a second.</summary>
    public long? Bitrate { get; init; }

    /// <summary>x264's constant rate factor: lower is better.</summary>
    public int? Quality { get; init; }

    /// <summary>The frames that will be written at most, which is where the sound has to end.</summary>
    public long? FrameLimit { get; init; }

    /// <summary>Bits a second, or thousands or millions of them: 4000000, 4000k or 4M.</summary>
    /// <exception cref="UsageException">It is not such a number, or is too small to have been meant.</exception>
    public static long ParseBitrate(string text)
    {
        string number = string.Concat(text.TakeWhile(letter => char.IsAsciiDigit(letter) || letter == '.'));
        string unit = text[number.Length..].Trim().ToLowerInvariant();
        double factor = unit switch
        {
            "" or "bps" or "bit/s" => 1,
            "k" or "kbps" or "kbit" or "kbit/s" => 1e3,
            "m" or "mbps" or "mbit" or "mbit/s" => 1e6,
            _ => 0,
        };
        return double.TryParse(number, CultureInfo.InvariantCulture, out double value) && value * factor is >= 1e4 and <= 1e9
            ? (long)(value * factor)
            : throw new UsageException($"'{text}' is not a bitrate from 10k to 1000M. Write it as 4M or 800k.");
    }

    /// <exception cref="UsageException">Both are given.</exception>
    public static EncoderSettings Of(long? bitrate, int? quality) => bitrate is not null && quality is not null
        ? throw new UsageException("A bitrate and a quality cannot both be kept. Give one of them.")
        : new() { Bitrate = bitrate, Quality = quality };
}
