using Denoise.FixedPoint;
using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Ser;

/// <summary>SER, the uncompressed video of astronomy: a header, the frames, and a timestamp for each.</summary>
internal static class SerFormat
{
    public static OutputType Type { get; } = new("ser", Capacity.Video)
    {
        Store = Store,
        Open = output => new SerSink(output.CreateFile(), output),
    };

    public static FileFormat Entry { get; } = new("SER", input => input.StartsWith(SerHeader.Signature), SerSource.Open, [Type]);

    private static PixelFormat Store(PixelFormat format) =>
        format.Name is "bgr24" or "bgr48le" ? format : new PictureStorage("SER") { HoldsAlpha = false }.For(format);
}
