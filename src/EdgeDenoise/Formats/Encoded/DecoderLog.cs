using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>What ffmpeg's showinfo filter says of each frame, just before that frame is written to our pipe.</summary>
internal sealed class DecoderLog(string fileName) : FfmpegLog(fileName)
{
    private readonly Queue<long?> _ticks = new(1024);
    private string? _link, _firstFrame, _colors;
    private long _frames, _numberingStart;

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
            FrameRate = Ratio.TryParse(_link?.Split("frame_rate: ")[^1] ?? ""),
            Clock = new() { Tick = Ratio.TryParse(_link?.Split(',')[0] ?? "") },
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
        // "config in time_base: 1/12800, frame_rate: 25/1"
        // It comes again whenever the frames change, and their numbers then start afresh.
        if (line.StartsWith("[Parsed_showinfo"u8) && After(line, "config in time_base: "u8) is { } link)
        {
            (_link, _numberingStart) = (_link ?? link, _frames);
        }

        // An RTSP server's description of its stream is logged bare, in lines such as "m=audio 0 RTP/AVP 97".
        HasSound |= line.StartsWith("m=audio"u8) || (line.StartsWith("[info]   Stream #0"u8) && Has(line, ": Audio: "u8));
        if (line is [_, (byte)'=', ..] || Has(line, "[verbose] "u8))
        {
            return false;
        }

        // "n:   0 pts:    512 pts_time:0.04 ... fmt:yuv420p sar:1/1 s:640x480 i:P". The count rules out a file's own text.
        if (_link is not null && Has(line, " pts_time:"u8) && line.IndexOf(" pts:"u8) is > 0 and var at
            && Number(line[(line[..at].LastIndexOf((byte)':') + 1)..]) == _frames - _numberingStart)
        {
            if (_frames == _numberingStart)
            {
                Compare(Encoding.UTF8.GetString(line));
            }

            _ticks.Enqueue(Number(line[(at + " pts:".Length)..]));
            _frames++;
            return false;
        }

        _colors ??= _frames == 1 && Has(line, "color_range:"u8) ? Encoding.UTF8.GetString(line) : null;
        return base.HearLine(line);
    }

    private static long? Number(ReadOnlySpan<byte> text) =>
        Utf8Parser.TryParse(text.TrimStart((byte)' '), out long number, out _) ? number : null;

    private static string? Value(string? line, string key) =>
        line?.Split(' ').FirstOrDefault(word => word.StartsWith(key, StringComparison.Ordinal))?[key.Length..];

    private void Compare(string frame)
    {
        _firstFrame ??= frame;
        Change ??= Shape(frame) == Shape(_firstFrame) ? null : $"{Shape(_firstFrame)} to {Shape(frame)} at frame {_frames + 1}";

        static string Shape(string line) => $"{Value(line, "s:")} {Value(line, "fmt:")}";
    }

    // A tag goes back to ffmpeg inside a filter's description, so it must be a plain word.
    private string? Tag(string key) => Value(_colors, key) is { } name and not ("unknown" or "reserved" or "")
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-') ? name : null;
}
