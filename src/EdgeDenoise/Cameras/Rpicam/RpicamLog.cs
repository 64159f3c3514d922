using System.Globalization;
using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.Rpicam;

/// <summary>What a camera program says of its stream: its geometry, the sensor's mode, and how fast that mode can run.</summary>
internal sealed class RpicamLog : ChildLog
{
    private const int MostModes = 256;

    private readonly List<string> _modes = [];
    private string? _configuredStreams, _rawStream, _sensorFormat;
    private bool? _isPi5;

    /// <summary>libcamera says "Selected sensor format: 4056x3040-SBGGR12_1X12/RAW".</summary>
    public (int Width, int Height, int Bits)? Sensor =>
        _sensorFormat?.Split(' ')[0].Split('-') is [var size, var format] && size.Split('x') is [var across, var down]
        && (Digits(across), Digits(down), Digits(format)) is ( > 0 and var width, > 0 and var height, >= 8 and <= 16 and var bits)
            ? (width, height, bits)
            : null;

    /// <summary>
    /// The most frames a second in the sensor's mode. The program scores each mode as "SRGGB12_CSI2P,4056x3040/10.0001 - Score",
    /// but fills in the rates only when it was asked for one.
    /// </summary>
    public double? FastestRate => Sensor is not var (width, height, bits) ? null : (
        from mode in _modes
        let parts = mode.Trim().Split(',', '/', ' ')
        where parts.Length > 2 && Digits(parts[0]) == bits && parts[1] == $"{width}x{height}"
        select Ratio.TryParse(parts[2])?.Value).FirstOrDefault();

    /// <summary>rpicam-raw says "Raw stream: 4056x3040 stride 8128 format SBGGR16".</summary>
    public (FrameLayout Layout, string FormatName) RawLayout(string program)
    {
        if (_rawStream?.Split(' ') is not [var size, "stride", var stride, "format", var name, ..])
        {
            throw new InputException(
                $"{program} did not say what it streams. Its 'Raw stream:' line is needed: do not pass -v 0.");
        }

        var layout = Layout(program, () => (SourceSettings.ParseSize(size), SourceSettings.ParseFormat(name), Number(stride)));

        // A Pi 5 widens samples to 16 bits by shifting them, so its white is short of 65535.
        return layout.Format.BitDepth == 16 && Sensor is { Bits: var bits }
            ? (DeclaredDepthSource.WithWhite(layout, DeclaredDepthSource.ShiftedWhite(bits, 16)), name)
            : (layout, name);

        static int Number(string text) => int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);
    }

    /// <summary>libcamera says "configuring streams: (0) 1296x972-YUV420". The stride follows from the model of Pi.</summary>
    public FrameLayout VideoLayout(string program, (int Width, int Height) asked, int? stride) => Layout(program, () =>
    {
        var size = _configuredStreams is null ? asked : SourceSettings.ParseSize(_configuredStreams.Split('-')[0]);
        var (onPi4, onPi5) = (StrideHint.RoundUp(size.Width, 64), Pi5Stride(size.Width));
        if (stride is null && _isPi5 is null && onPi4 != onPi5)
        {
            throw new InputException(
                $"{program} did not say which Pi this is, so its stride is unknown. "
                + $"Add --stride {onPi4} on a Pi 4 or earlier, or --stride {onPi5} on a Pi 5.");
        }

        return (size, PixelFormat.Yuv420, stride ?? (_isPi5 == true ? onPi5 : onPi4));
    });

    protected override bool HearLine(ReadOnlySpan<byte> line)
    {
        _configuredStreams ??= After(line, "configuring streams: (0) "u8);
        _rawStream ??= After(line, "Raw stream: "u8);
        _sensorFormat ??= After(line, "Selected sensor format: "u8);
        _isPi5 ??= line.IndexOf("Selected CFE format"u8) >= 0 ? true
            : line.IndexOf("Selected unicam format"u8) >= 0 ? false : null;
        if (line.IndexOf(" - Score: "u8) >= 0 && _modes.Count < MostModes)
        {
            _modes.Add(Encoding.UTF8.GetString(line));
        }

        // "#12 (30.00 fps) exp ..." can come with every frame, and would push out what matters.
        return line[0] != '#';
    }

    // The camera's choice is no mistake on our command line.
    private static FrameLayout Layout(string program, Func<((int Width, int Height) Size, PixelFormat Format, int Stride)> read)
    {
        try
        {
            var (size, format, stride) = read();
            return new FrameLayout(size.Width, size.Height, format, stride);
        }
        catch (Exception error) when (error is UsageException or ArgumentException or FormatException or OverflowException)
        {
            throw new InputException($"Cannot use what {program} streams. {error.Message}");
        }
    }

    /// <summary>The first number in a word, or 0.</summary>
    private static int Digits(string word) => word.SkipWhile(letter => !char.IsAsciiDigit(letter)).TakeWhile(char.IsAsciiDigit)
        .Take(6).Aggregate(0, (number, digit) => (10 * number) + digit - '0');

    // The hardware shrinks by 12 at most. Beyond that it makes a wider picture, which software halves within the same rows.
    private int Pi5Stride(int width)
    {
        const int MostShrinkage = 12, Alignment = 128;
        while (width < Sensor?.Width / MostShrinkage)
        {
            width *= 2;
        }

        return StrideHint.RoundUp(width, Alignment);
    }
}
