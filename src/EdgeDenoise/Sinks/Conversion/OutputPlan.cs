using Denoise.FixedPoint;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Sources;

namespace EdgeDenoise.Sinks.Conversion;

/// <summary>Decides how a type of file stores given frames. What it would lose is refused, or is said.</summary>
/// <param name="Stored">The frames as the file holds them.</param>
/// <param name="Scales">Whether white is moved to the stored format's white. If not, values stay as they are.</param>
internal sealed record OutputPlan(OutputType Type, FrameLayout Stored, bool Scales)
{
    public static OutputPlan For(OutputType type, FrameLayout layout, StreamInfo info)
    {
        var format = layout.Format;
        bool native = format.Model == ColorModel.Bayer || info.IsSensorData;
        var stored = type switch
        {
            OutputType.Raw => format,
            OutputType.Y4m => ForY4m(format),
            _ => ForPicture(type, format),
        };
        var storedLayout = new FrameLayout(layout.Width, layout.Height, stored) { Interlaced = layout.Interlaced };
        if (type.IsSingleStill())
        {
            _ = Frame.CheckedSize(storedLayout);
        }
        else if (info.Metadata?.Orientation > 1)
        {
            Messages.Warning($"{type.Label()} cannot say which way up the picture is. Write PNG, TIFF or JPEG to keep that.");
        }

        return new OutputPlan(type, storedLayout, Scales: !native || stored.MaxValue < format.MaxValue);
    }

    /// <summary>A sink that takes frames as they come, and gives them to <paramref name="sink"/> as they are stored.</summary>
    public FrameSink Convert(FrameLayout layout, StreamInfo info, FrameSink sink) => Stored.Format.Model switch
    {
        _ when layout.Format == Stored.Format => sink,
        ColorModel.Yuv => new PlanarYuvSink(layout, sink),
        ColorModel.Rgb when layout.Format.Model == ColorModel.Yuv => new YuvToRgbSink(layout, info.IsFullRange ?? false, sink),
        _ => new RepackingSink(layout, Scales, sink),
    };

    private static PixelFormat ForY4m(PixelFormat format) => format switch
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

    private static PixelFormat ForPicture(OutputType type, PixelFormat format)
    {
        bool grayOnly = type is OutputType.Pbm or OutputType.Pgm;
        if (grayOnly && format.Model == ColorModel.Rgb)
        {
            throw new UsageException($"{type.Label()} holds grey, and this picture is in colour. Write .ppm, .png or .tiff.");
        }

        // The fourth byte of rgb0 and bgr0 is filler.
        bool alpha = format.HasAlpha && !format.Name.EndsWith('0');
        if (alpha && (grayOnly || type is OutputType.Ppm or OutputType.Jpeg))
        {
            Messages.Warning($"{type.Label()} has no alpha channel, so that is left out. Write .png, .tiff or .pam to keep it.");
            alpha = false;
        }

        if (type == OutputType.Jpeg && format.BitDepth > 8)
        {
            Messages.Warning($"JPEG holds 8 bits, so {format.BitDepth} are scaled down. Write .png or .tiff to keep them.");
        }

        bool color = type == OutputType.Ppm || (!grayOnly && format.Model is ColorModel.Rgb or ColorModel.Yuv);
        int maxValue = type switch
        {
            OutputType.Pbm or OutputType.Jpeg => byte.MaxValue,
            OutputType.Png or OutputType.Tiff => format.BitDepth > 8 ? ushort.MaxValue : byte.MaxValue,
            _ => format.MaxValue,
        };
        return Geometry.Interleaved((color ? 3 : 1) + (alpha ? 1 : 0), maxValue);
    }
}
