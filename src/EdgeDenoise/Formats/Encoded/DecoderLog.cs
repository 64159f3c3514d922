using System.Globalization;
using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>What ffmpeg's showinfo filter says of each frame, just before that frame is written to our pipe.</summary>
internal sealed class DecoderLog(string fileName) : ShownFramesLog(fileName)
{
    private readonly Queue<long?> _ticks = new(1024);
    private string? _firstFrame, _colors;

    /// <summary>Whether the input has sound, which the decoder does not read.</summary>
    public bool HasSound { get; private set; }

    /// <summary>The first change of size or pixel format, as a phrase. ffmpeg converts such frames to match the first.</summary>
    public string? Change { get; private set; }

    /// <summary>The next frame's time in ticks, where it has one.</summary>
    public long? TakeTicks() => _ticks.TryDequeue(out long? ticks) ? ticks : null;

    /// <summary>The stream, once its first frame has begun to arrive.</summary>
    public (FrameLayout Layout, StreamInfo Info) Describe(string name)
    {
        if (!PixelFormat.TryParse(Value(_firstFrame, "fmt:"), out var format)
            || Value(_firstFrame, "s:")?.Split('x') is not [var across, var down]
            || !long.TryParse(across, CultureInfo.InvariantCulture, out long width)
            || !long.TryParse(down, CultureInfo.InvariantCulture, out long height))
        {
            throw new InputException($"ffmpeg did not describe the frames of {name}. Version 4.3 or later is needed.");
        }

        char fieldOrder = Value(_firstFrame, "i:") switch { "T" => 't', "B" => 'b', _ => 'p' };
        bool isYuv = format.Model == ColorModel.Yuv;
        var info = new StreamInfo
        {
            FrameRate = Ratio.TryParse(Link?.Split("frame_rate: ")[^1] ?? ""),
            Clock = new() { Tick = Ratio.TryParse(Link?.Split(',')[0] ?? "") },
            PixelAspect = Ratio.TryParse(Value(_firstFrame, "sar:") ?? ""),
            FieldOrder = fieldOrder,
            IsFullRange = Value(_firstFrame, "fmt:")!.StartsWith("yuvj", StringComparison.Ordinal) ? true
                : Tag("color_range:") is { } range ? range == "pc" : null,
            Color = new(isYuv ? Tag("color_space:") : null, Tag("color_primaries:"), Tag("color_trc:")),
        };
        return (Geometry.FromHeader(name, width, height, format) with { Interlaced = fieldOrder != 'p' }, info);
    }

    protected override bool HearLine(ReadOnlySpan<byte> line)
    {
        // An RTSP server's description of its stream is logged bare, in lines such as "m=audio 0 RTP/AVP 97".
        HasSound |= line.StartsWith("m=audio"u8) || (line.StartsWith("[info]   Stream #0"u8) && Has(line, ": Audio: "u8));
        if (line is [_, (byte)'=', ..] || Has(line, "[verbose] "u8))
        {
            return false;
        }

        _colors ??= Frames == 1 && Has(line, "color_range:"u8) ? Encoding.UTF8.GetString(line) : null;
        return base.HearLine(line);
    }

    protected override void HearFrame(ReadOnlySpan<byte> line, long? ticks, bool startsAfresh)
    {
        if (startsAfresh)
        {
            Compare(Encoding.UTF8.GetString(line));
        }

        _ticks.Enqueue(ticks);
    }

    private static string? Value(string? line, string key) =>
        line?.Split(' ').FirstOrDefault(word => word.StartsWith(key, StringComparison.Ordinal))?[key.Length..];

    private void Compare(string frame)
    {
        _firstFrame ??= frame;
        Change ??= Shape(frame) == Shape(_firstFrame) ? null : $"{Shape(_firstFrame)} to {Shape(frame)} at frame {Frames + 1}";

        static string Shape(string line) => $"{Value(line, "s:")} {Value(line, "fmt:")}";
    }

    // A tag goes back to ffmpeg inside a filter's description, so it must be a plain word.
    private string? Tag(string key) => Value(_colors, key) is { } name and not ("unknown" or "reserved" or "")
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-') ? name : null;
}
