using System.Globalization;
using Denoise.FixedPoint;

namespace EdgeDenoise.Rig.Recording;

/// <summary>
/// A file that the rig wrote, known by its name: edgedenoise-000042-20260131T235959Z-1296x972-yuv420p.y4m, with -before or
/// -after on a snapshot. The number gives the order, because a Pi's clock can be wrong until it finds a network.
/// </summary>
internal sealed record StoredFile(FileInfo File, long Number, FrameLayout Layout)
{
    private const string Prefix = "edgedenoise", TimeFormat = "yyyyMMdd'T'HHmmss'Z'";

    /// <summary>A name without its ending.</summary>
    public static string Stem(long number, DateTime utc, FrameLayout layout) =>
        $"{Prefix}-{number:D6}-{utc.ToString(TimeFormat, CultureInfo.InvariantCulture)}-" +
        $"{layout.Width}x{layout.Height}-{layout.Format}";

    /// <summary>Null unless the name is, letter for letter, a stem and one of the endings. A link is never the rig's.</summary>
    public static StoredFile? Recognise(FileInfo file, IEnumerable<string> endings) =>
        file.Name.Split('-', '.') is [Prefix, var digits, var time, var size, var formatName, ..]
        && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long number)
        && DateTime.TryParseExact(time, TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var utc)
        && size.Split('x') is [var across, var down]
        && int.TryParse(across, CultureInfo.InvariantCulture, out int width) && width is >= 1 and <= FrameLayout.MaxWidth
        && int.TryParse(down, CultureInfo.InvariantCulture, out int height) && height is >= 1 and <= FrameLayout.MaxHeight
        && PixelFormat.TryParse(formatName, out var format)
        && new FrameLayout(width, height, format) is var layout
        && endings.Any(ending => file.Name == Stem(number, utc, layout) + ending)
        && file is { Exists: true, LinkTarget: null }
            ? new(file, number, layout)
            : null;
}
