using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Frames;
using EdgeDenoise.Preview;

namespace EdgeDenoise.Rig.Settings;

/// <summary>All that a rig file says. Null switches a part off, or leaves the filter to its default.</summary>
internal sealed record RigSettings(
    string Input,
    SourceSettings Source,
    Filter? Filter,
    int? Threads,
    RecordSettings? Record,
    StreamSettings[] Streams,
    SnapshotSettings? Snapshots,
    PreviewAddress? Preview,
    PinSettings? Pins);

/// <param name="Encoder">Null records uncompressed.</param>
internal sealed record RecordSettings(string Folder, long BudgetBytes, TimeSpan SegmentLength, EncoderSettings? Encoder = null);

/// <param name="Output">An RTSP server's URL, or a video device.</param>
/// <param name="Type">Null for a device.</param>
internal sealed record StreamSettings(string Output, OutputType? Type);

internal sealed record SnapshotSettings(string Folder, long BudgetBytes, string Type)
{
    public static readonly string[] Types = ["png", "tiff", "jpg", "pnm", "raw"];
}

/// <summary>Line numbers on a GPIO chip, which on a Pi are the BCM numbers.</summary>
internal sealed record PinSettings(
    string? Chip, int? Trigger, int? Bypass, int? Led, int? Alarm, double AlarmDensity, TimeSpan Debounce);
