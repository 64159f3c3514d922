using System.Globalization;
using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Cameras.Rpicam;

/// <summary>
/// What a camera program says on standard error: the geometry of its stream, and its last words.
/// It may speak once a frame, so an ordinary line allocates nothing.
/// </summary>
internal sealed class RpicamLog
{
    private const int LinesKept = 4, LongestLine = 512;

    // One more than are kept: the line being heard.
    private readonly byte[][] _lines = [.. Enumerable.Range(0, LinesKept + 1).Select(_ => new byte[LongestLine])];
    private readonly int[] _lengths = new int[LinesKept + 1];
    private int _current;
    private string? _configuredStreams;
    private string? _rawStream;
    private int? _rowAlignment;

    public string LastWords => string.Concat(Enumerable.Range(1, _lines.Length)
        .Select(age => (_current + age) % _lines.Length)
        .Where(line => _lengths[line] > 0)
        .Select(line => $"\n  {WithoutColors(Encoding.UTF8.GetString(_lines[line], 0, _lengths[line]))}"));

    public void Hear(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            if (next is (byte)'\n' or (byte)'\r')
            {
                EndLine();
            }
            else if (_lengths[_current] < LongestLine)
            {
                _lines[_current][_lengths[_current]++] = next;
            }
        }
    }

    /// <summary>rpicam-raw says "Raw stream: 4056x3040 stride 8128 format SBGGR16".</summary>
    public (FrameLayout Layout, string FormatName) RawLayout(string program)
    {
        if (_rawStream?.Split(' ') is not [var size, "stride", var stride, "format", var name, ..])
        {
            throw new InputException(
                $"{program} did not say what it streams. Its 'Raw stream:' line is needed: do not pass -v 0.");
        }

        return (Layout(program, () => (SourceSettings.ParseSize(size), SourceSettings.ParseFormat(name), Number(stride))), name);

        static int Number(string text) => int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);
    }

    /// <summary>libcamera says "configuring streams: (0) 1296x972-YUV420". The stride follows from the model of Pi.</summary>
    public FrameLayout VideoLayout(string program, (int Width, int Height) asked, int? stride) => Layout(program, () =>
    {
        var size = _configuredStreams is null ? asked : SourceSettings.ParseSize(_configuredStreams.Split('-')[0]);
        var (onPi4, onPi5) = (StrideHint.RoundUp(size.Width, 64), StrideHint.RoundUp(size.Width, 128));
        if (stride is null && _rowAlignment is null && onPi4 != onPi5)
        {
            throw new InputException(
                $"{program} did not say which Pi this is, so its stride is unknown. "
                + $"Add --stride {onPi4} on a Pi 4 or earlier, or --stride {onPi5} on a Pi 5.");
        }

        return (size, PixelFormat.Yuv420, stride ?? StrideHint.RoundUp(size.Width, _rowAlignment ?? 64));
    });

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

    private static string WithoutColors(string line) =>
        string.Concat(line.Split('\e').Select((part, index) => index == 0 ? part : part[(part.IndexOf('m') + 1)..]));

    private static string? After(ReadOnlySpan<byte> line, ReadOnlySpan<byte> marker) =>
        line.IndexOf(marker) is >= 0 and var start ? Encoding.UTF8.GetString(line[(start + marker.Length)..]) : null;

    private void EndLine()
    {
        var line = _lines[_current].AsSpan(0, _lengths[_current]);
        _configuredStreams ??= After(line, "configuring streams: (0) "u8);
        _rawStream ??= After(line, "Raw stream: "u8);
        _rowAlignment ??= line.IndexOf("Selected CFE format"u8) >= 0 ? 128
            : line.IndexOf("Selected unicam format"u8) >= 0 ? 64 : null;

        // "#12 (30.00 fps) exp ..." comes with every frame, and would push out what matters.
        if (line is not ([] or [(byte)'#', ..]))
        {
            _current = (_current + 1) % _lines.Length;
        }

        _lengths[_current] = 0;
    }
}
