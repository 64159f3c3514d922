using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Cameras.Rpicam;
using EdgeDenoise.Cameras.V4l2;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Preview;

namespace EdgeDenoise.Rig.Settings;

/// <summary>Reads a rig file. It touches no camera, pin or folder, so it can check a file while the rig runs.</summary>
internal sealed class RigFile
{
    private const int Version = 1;
    private const int MaxCharacters = 1 << 16;
    private const long Megabyte = 1_000_000;

    private static readonly string[] SourceKeys =
        ["input", "size", "format", "stride", "bayer", "bits", "range", "fps", "live", "timeoutSeconds"];

    private static readonly string[] PinKeys = ["trigger", "bypass", "led", "alarm"];
    private static readonly string[] PiCameraKeys = ["raw", "shutter", "gain", "arguments"];

    private readonly string _folder;

    private RigFile(string folder) => _folder = folder;

    /// <exception cref="InputException">The file cannot be read, or has a mistake. The message has its line and key.</exception>
    public static RigSettings Load(string path)
    {
        try
        {
            return new RigFile(Path.GetDirectoryName(Path.GetFullPath(path))!).Read(JsonEntry.Parse(ReadText(path)));
        }
        catch (FormatException error)
        {
            throw new InputException($"{path}, {error.Message}");
        }
    }

    private static string ReadText(string path)
    {
        if (FileStatus.Of(path) is null || Folders.Exists(path))
        {
            throw new InputException($"There is no rig file {path}. Start from the sample, hw/rig.json.");
        }

        var file = Posix.Open(path, Posix.ReadOnly)
            ?? throw new InputException($"Cannot open {path}: {Posix.Describe(Posix.LastError)}.");

        // A byte-order mark overrides the encoding.
        using var reader = new StreamReader(new FileStream(file, FileAccess.Read), Encoding.UTF8);
        char[] buffer = new char[MaxCharacters];
        string text = new(buffer, 0, reader.ReadBlock(buffer));
        return string.IsNullOrWhiteSpace(text) ? throw new InputException($"{path} is empty. Start from the sample, hw/rig.json.")
            : text.Length == MaxCharacters ? throw new InputException($"{path} is too long for a rig file.")
            : text.Contains('\0', StringComparison.Ordinal) ? throw new InputException($"{path} is not text. Save it as UTF-8.")
            : text;
    }

    private static SourceSettings ReadSource(JsonEntry source, string input)
    {
        if (!Inputs.IsPiCamera(input)
            && PiCameraKeys.Select(key => source[key]).FirstOrDefault(entry => entry is not null) is { } stray)
        {
            throw stray.Mistake($"This key is for a Pi camera (rpicam:0), not for {input}.");
        }

        _ = source["format"]?.Parsed(
            name => V4l2Formats.IsJpegName(name) && V4l2Source.Handles(input) ? null : SourceSettings.ParseFormat(name));
        var settings = new SourceSettings
        {
            Size = source["size"]?.Parsed(SourceSettings.ParseSize),
            FormatName = source["format"]?.Text(),
            Stride = source["stride"]?.Integer(1, FrameLayout.MaxStride),
            BayerOrder = source["bayer"]?.Parsed(SourceSettings.ParseBayerOrder),
            FrameRate = source["fps"]?.Parsed(SourceSettings.ParseFrameRate),
            Bits = source["bits"]?.Integer(1, 16),
            IsFullRange = source["range"]?.Parsed(SourceSettings.ParseRange),
            IsLive = source["live"]?.Flag() ?? false,
            Timeout = Seconds(source["timeoutSeconds"]),
            Raw = source["raw"]?.Flag() ?? false,
            Shutter = source["shutter"]?.Parsed(SourceSettings.ParseShutter),
            Gain = source["gain"]?.Parsed(SourceSettings.ParseGain),
            CameraArguments = source["arguments"]?.Texts() ?? [],
        };
        try
        {
            Inputs.RefuseNeedlessRange(input, settings);
            _ = Inputs.IsPiCamera(input) ? new RpicamCommand(input, settings) : null;
        }
        catch (UsageException error)
        {
            throw source.Mistake(error.Message);
        }

        return settings;
    }

    private static PreviewAddress? ReadPreview(JsonEntry? preview)
    {
        string? token = preview?.WithKeys("listen", "token")["token"]?.Parsed(PreviewAddress.CheckToken);
        return preview?.Required("listen", "\"8080\"").Parsed(text => PreviewAddress.Parse(text, token));
    }

    private static PinSettings? ReadPins(JsonEntry? pins, bool hasSnapshots)
    {
        if (pins?.WithKeys([.. PinKeys, "alarmDensity", "debounceMs", "chip"]) is null)
        {
            return null;
        }

        Dictionary<int, string> taken = [];
        var settings = new PinSettings(
            pins["chip"]?.Text(),
            Pin("trigger"),
            Pin("bypass"),
            Pin("led"),
            Pin("alarm"),
            pins["alarmDensity"]?.Number(0.0001, 1) ?? 0.02,
            TimeSpan.FromMilliseconds(pins["debounceMs"]?.Number(0, 10_000) ?? 30));
        return pins["trigger"] is { } trigger && !hasSnapshots
            ? throw trigger.Mistake("A trigger needs a folder to save to. Add sinks.snapshots.")
            : taken.Count > 0 ? settings : null;

        int? Pin(string key)
        {
            int? line = pins[key]?.Integer(0, 511);
            return line is { } number && !taken.TryAdd(number, key)
                ? throw pins[key]!.Mistake($"GPIO {number} is already the {taken[number]} pin.")
                : line;
        }
    }

    private static TimeSpan? Seconds(JsonEntry? entry) =>
        entry is null ? null : TimeSpan.FromSeconds(entry.Number(0.1, TimeSpan.SecondsPerDay));

    private static long Budget(JsonEntry sink) => sink.Required("budgetMB", "1000").Integer(1, 100_000_000) * Megabyte;

    private static string SnapshotType(string text) => SnapshotSettings.Types.Contains(text)
        ? text
        : throw new FormatException(
            $"'{text}' is not a snapshot type. The types are {string.Join(", ", SnapshotSettings.Types)}.");

    private static EncoderSettings ReadEncoder(JsonEntry sink)
    {
        int? quality = sink["quality"]?.Integer(EncoderSettings.BestQuality, EncoderSettings.WorstQuality);
        return sink["bitrate"]?.Parsed(text => EncoderSettings.Of(EncoderSettings.ParseBitrate(text), quality))
            ?? new() { Quality = quality };
    }

    private static EncoderSettings? NoEncoder(JsonEntry sink, string needed) => (sink["bitrate"] ?? sink["quality"]) is { } stray
        ? throw stray.Mistake($"This key is for H.264, which needs {needed}.")
        : null;

    private static bool IsH264(string codec) => codec.ToLowerInvariant() switch
    {
        "h264" or "h.264" => true,
        "none" => false,
        _ => throw new FormatException($"'{codec}' is not a codec. The codecs are h264 and none."),
    };

    private static StreamSettings ReadStream(JsonEntry stream)
    {
        string output = stream.WithKeys("output", "bitrate", "quality").Required("output", "\"rtsp://localhost:8554/camera\"")
            .Parsed(text => Rtsp.IsUrl(text) ? Rtsp.Checked(text)
                : V4l2Source.Handles(text) ? text
                : throw new FormatException(
                    "A stream goes to an rtsp:// URL, or to a v4l2loopback device such as /dev/video40."));
        var encoder = Rtsp.IsUrl(output) ? ReadEncoder(stream) : NoEncoder(stream, "an rtsp:// output");
        return new(output, encoder is null ? null : EncodedFormats.RtspType.With(encoder));
    }

    private RigSettings Read(JsonEntry root)
    {
        // The version comes first: a newer file may well have keys that are unknown here.
        if (root["version"] is { } version && version.Integer(1, int.MaxValue) != Version)
        {
            throw version.Mistake($"This program reads version {Version}. Install a newer edgedenoise.");
        }

        root.WithKeys("version", "source", "filters", "threads", "sinks", "pins").Required("version", $"{Version}");
        var source = root.Required("source", "{ \"input\": \"rpicam:0\" }").WithKeys([.. SourceKeys, .. PiCameraKeys]);
        string input = source.Required("input", "\"rpicam:0\"").Parsed(Input);
        var sinks = root["sinks"]?.WithKeys("record", "stream", "snapshots", "preview");
        var record = ReadRecord(sinks?["record"]);
        var snapshots = ReadSnapshots(sinks?["snapshots"], record);
        var settings = ReadSource(source, input);
        StreamSettings[] streams = [.. sinks?["stream"]?.OneOrMore().Select(ReadStream) ?? []];
        if (settings.Raw && (record?.Encoder is not null || streams.Length > 0))
        {
            throw source["raw"]!.Mistake("H.264 and streams cannot hold raw frames. Leave out one or the other.");
        }

        return new(
            input,
            settings,
            root["filters"]?.Parsed(spec => Chains.Parse(spec, _folder)),
            root["threads"]?.Integer(1, DenoiserOptions.MaxThreads),
            record,
            streams,
            snapshots,
            ReadPreview(sinks?["preview"]),
            ReadPins(root["pins"], snapshots is not null));
    }

    private string Input(string text) => text == "-" || Inputs.IsPiCamera(text) ? text
        : Rtsp.IsUrl(text) ? Rtsp.Checked(text)
        : Secrets.HasUrl(text) && !Path.Exists(FullPath(text))
            ? throw new FormatException("Of URLs, only rtsp:// ones can be read.")
        : text.StartsWith("rpicam", StringComparison.OrdinalIgnoreCase) && !Path.Exists(FullPath(text))
            ? throw new FormatException($"'{text}' is neither a file nor a camera. Write rpicam:0 for the first camera.")
        : FullPath(text);

    private RecordSettings? ReadRecord(JsonEntry? record) =>
        record?.WithKeys("folder", "budgetMB", "segmentSeconds", "codec", "bitrate", "quality") is null ? null : new(
            Folder(record),
            Budget(record),
            Seconds(record["segmentSeconds"]) ?? TimeSpan.FromMinutes(1),
            record["codec"]?.Parsed(IsH264) == true ? ReadEncoder(record) : NoEncoder(record, "\"codec\": \"h264\""));

    private SnapshotSettings? ReadSnapshots(JsonEntry? snapshots, RecordSettings? record) =>
        snapshots?.WithKeys("folder", "budgetMB", "type") is null ? null
        : Folder(snapshots) == record?.Folder ? throw snapshots["folder"]!.Mistake("The recording has this folder. Name another.")
        : new(Folder(snapshots), Budget(snapshots), snapshots["type"]?.Parsed(SnapshotType) ?? SnapshotSettings.Types[0]);

    private string Folder(JsonEntry sink) => sink.Required("folder", "\"/var/lib/edgedenoise/NAME\"").Parsed(FullPath);

    private string FullPath(string path) => path.StartsWith('~')
        ? throw new FormatException("Only a shell knows ~. Write the whole path.")
        : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, _folder));
}
