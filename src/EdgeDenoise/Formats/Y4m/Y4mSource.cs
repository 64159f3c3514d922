using System.Globalization;
using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Y4m;

/// <summary>YUV4MPEG2: a line of tags, then a FRAME line before each frame's planes.</summary>
internal sealed class Y4mSource : StreamSource
{
    private readonly byte[] _line = new byte[Y4mTags.LongestLine];
    private readonly Y4mTags _tags;

    private Y4mSource(InputStream input, FrameLayout layout, StreamInfo info, Y4mTags tags)
        : base(input, layout, info with { FormatTags = tags })
    {
        _tags = tags;
        FrameCount = input.Remaining / (layout.FrameBytes + FrameMarker.Length + 1);
    }

    private static ReadOnlySpan<byte> FrameMarker => "FRAME"u8;

    public static Y4mSource Open(InputStream input, SourceSettings settings)
    {
        byte[] line = new byte[Y4mTags.LongestLine];
        int length = input.ReadLine(line);
        if (length < 0)
        {
            throw Bad($"it does not end within {line.Length} bytes, or is cut off");
        }

        string[] tags = Encoding.Latin1.GetString(line, 0, length).Split([' ', '\r'], StringSplitOptions.RemoveEmptyEntries);
        if (tags is not [Y4mTags.Magic, ..])
        {
            throw Bad($"it does not start with the word {Y4mTags.Magic}");
        }

        // Before the C tag existed, mjpegtools put the sampling in XYSCSS.
        string chroma = Value("C") ?? Value("XYSCSS=")?.ToLowerInvariant() ?? "420jpeg";
        var format = Y4mTags.FormatOf(chroma) ?? throw Bad($"C{chroma} is unknown. The known tags are {Y4mTags.KnownChromas}");
        var info = new StreamInfo
        {
            FrameRate = settings.FrameRate ?? Fraction("F"),
            PixelAspect = Value("A") is null ? null : Fraction("A") ?? new Ratio(0, 0),
            IsFullRange = Value(Y4mTags.RangeTag) switch { "FULL" => true, "LIMITED" => false, _ => null },
            FieldOrder = Value("I") switch
            {
                null => null,
                ['p' or 't' or 'b' or 'm' or '?'] and [var letter] => letter,
                var other => throw Bad($"I{other} is no field order (Ip, It, Ib or Im)"),
            },
        };
        var layout = Geometry.FromHeader(input.Name, Dimension("W"), Dimension("H"), format);
        layout = layout.WithBayerOrder(input.Name, settings.BayerOrder);
        layout = layout with { Interlaced = info.FieldOrder is 't' or 'b' or 'm' };
        string[] extensions =
            [.. tags.Where(tag => tag[0] == 'X' && !tag.StartsWith(Y4mTags.RangeTag, StringComparison.Ordinal))];
        var source = new Y4mSource(input, layout, info, new Y4mTags(chroma, extensions));
        if (input.Remaining > 0)
        {
            source.RequireWholeFrame();
        }

        return source;

        string? Value(string key) => tags.LastOrDefault(tag => tag.StartsWith(key, StringComparison.Ordinal))?[key.Length..];

        long Dimension(string key) => long.TryParse(Value(key), NumberStyles.None, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw Bad(Value(key) is { } text ? $"{key}{text} is not a size" : $"it has no {key} tag");

        // A zero on either side says "unknown".
        Ratio? Fraction(string key) => Value(key) is not { } text || text.Split(':') is ["0", _] or [_, "0"]
            ? null
            : Ratio.TryParse(text) ?? throw Bad($"{key}{text} is not a ratio such as {key}25:1");

        InputException Bad(string fault) => new($"{input.Name} has a bad Y4M header: {fault}.");
    }

    protected override bool ReadFrameHeader()
    {
        int length = Input.ReadLine(_line);
        if (length < 0 && Input.PeekByte() < 0)
        {
            Input.ThrowIfStopped();
            throw CutOff(0);
        }

        var line = _line.AsSpan(0, Math.Max(length, 0));
        if (!line.StartsWith(FrameMarker))
        {
            throw new InputException(
                $"{Name}: frame {FrameNumber} does not start with FRAME. The stream is damaged, or is not {Layout} as it says.");
        }

        _tags.FrameParameters = line[FrameMarker.Length..];
        if (Info is { FieldOrder: not 'm', LeftOut.Count: 0 } && line.IndexOf(" X"u8) > 0)
        {
            Info.LeftOut.Add("the X tags of its frames");
            Messages.Warning($"The frames of {Name} have X tags of their own. Those are left out.");
        }

        return true;
    }
}
