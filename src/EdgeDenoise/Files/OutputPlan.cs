using Denoise.FixedPoint;
using EdgeDenoise.Conversion;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Files;

/// <summary>Decides how a type of file stores given frames. What it would lose is refused, or is said.</summary>
/// <param name="Stored">The frames as the file holds them.</param>
/// <param name="Scales">Whether white is moved to the stored format's white. If not, values stay as they are.</param>
internal sealed record OutputPlan(OutputType Type, FrameLayout Stored, bool Scales)
{
    public static OutputPlan For(OutputType type, FrameLayout layout, StreamInfo info)
    {
        var format = layout.Format;
        bool native = format.Model == ColorModel.Bayer || info.IsSensorData;
        var stored = type.Store(format);
        var storedLayout = new FrameLayout(layout.Width, layout.Height, stored) { Interlaced = layout.Interlaced };
        if (type.Capacity == Capacity.OnePicture)
        {
            _ = Frame.CheckedSize(storedLayout);
        }
        else if (info.Metadata?.Orientation > 1)
        {
            Messages.Warning($"{type.Label} cannot say which way up the picture is. Write PNG, TIFF or JPEG to keep that.");
        }

        return new OutputPlan(type, storedLayout, Scales: !native || stored.MaxValue < format.MaxValue);
    }

    /// <summary>A sink that takes frames as they come, and gives them to <paramref name="sink"/> as they are stored.</summary>
    public FrameSink Convert(FrameLayout layout, StreamInfo info, FrameSink sink) => Stored.Format.Model switch
    {
        _ when layout.Format == Stored.Format => sink,
        ColorModel.Yuv => new PlanarYuvSink(layout, sink),
        ColorModel.Rgb when layout.Format.Model == ColorModel.Yuv => new YuvToRgbSink(layout, info, sink),
        _ => new RepackingSink(layout, Scales, sink),
    };
}
