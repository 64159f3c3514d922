using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Preview;

namespace EdgeDenoise.Rig.Settings;

/// <summary>All that a rig file says. Null switches a part off.</summary>
internal sealed record RigSettings(
    string Input,
    SourceSettings Source,
    Filter Filter,
    int? Threads,
    RecordSettings? Record,
    SnapshotSettings? Snapshots,
    PreviewAddress? Preview,
    PinSettings? Pins);

internal sealed record RecordSettings(string Folder, long BudgetBytes, TimeSpan SegmentLength);

internal sealed record SnapshotSettings(string Folder, long BudgetBytes, string Type)
{
    public static readonly string[] Types = ["png", "tiff", "jpg", "pnm", "raw"];
}

/// <summary>Line numbers on a GPIO chip, which on a Pi are the BCM numbers.</summary>
internal sealed record PinSettings(
    string? Chip, int? Trigger, int? Bypass, int? Led, int? Alarm, double AlarmDensity, TimeSpan Debounce);
