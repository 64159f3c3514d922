using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Y4m;

/// <summary>YUV4MPEG2: uncompressed grey or planar YUV video.</summary>
internal static class Y4mFormat
{
    public static OutputType Type { get; } = new("y4m", Capacity.Video)
    {
        HoldsNoRgb = true,
        Store = Store,
        Open = output => new Y4mSink(output.CreateFile(), output.Layout, output.Info),
    };

    public static FileFormat Entry { get; } = new("Y4M", input => input.StartsWith("YUV4MPEG"u8), Y4mSource.Open, [Type]);

    private static PixelFormat Store(PixelFormat format) => format switch
    {
        { Name: "nv12" or "nv21" } => PixelFormat.Yuv420,
        { Name: "yuyv422" or "uyvy422" } => PixelFormat.Parse("yuv422p"),
        { Model: ColorModel.Yuv } => format,
        { Model: ColorModel.Rgb } or { HasAlpha: true } => throw new UsageException(
            $"Y4M holds grey and YUV, and these frames are {format}. Write .raw or stills such as frame-%05d.png, "
            + "or pipe them on: edgedenoise denoise INPUT - --to pnm | ffmpeg -i - OUTPUT"),

        // ffmpeg knows no mono14.
        _ => PixelFormat.Parse($"gray{Geometry.DepthFor(format.MaxValue, [8, 9, 10, 12, 16])}"),
    };
}
