using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Raw;

/// <summary>Frames with no header. Nothing in the bytes marks them, so the user's settings do.</summary>
internal static class RawFormat
{
    public static OutputType Type { get; } = new("raw", Capacity.Video, "yuv")
    {
        Store = format => format,
        Open = output => new StreamSink(output.CreateFile(), output.Layout),
    };

    public static FileFormat Entry { get; } = new(
        "headerless frames",
        _ => false,
        (input, settings) => HeaderlessSource.Open(input, HeaderlessSource.LayoutFrom(settings)!, settings),
        [Type]);
}
