using Denoise.FixedPoint;
using EdgeDenoise.Conversion;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Files;

/// <summary>
/// Decides how a type of file stores given frames. One rule holds for all types: what the output cannot keep gets a warning,
/// and a refusal if the output is to replace the input.
/// </summary>
/// <param name="Stored">The frames as the file holds them.</param>
/// <param name="Scales">Whether white is moved to the stored format's white. If not, values stay as they are.</param>
internal sealed record OutputPlan(OutputType Type, FrameLayout Stored, bool Scales)
{
    private Extra[] Losses { get; init; } = [];

    private string? BayerOrder { get; init; }

    public static OutputPlan For(OutputType type, FrameLayout layout, StreamInfo info)
    {
        var format = layout.Format;
        bool native = format.Model == ColorModel.Bayer || info.IsSensorData;
        bool backToYuv = info.WasYuv && type.HoldsNoRgb && format == PixelFormat.Rgb24;
        var stored = type.Store(backToYuv ? PixelFormat.Parse("yuv444p") : format);
        var storedLayout = new FrameLayout(layout.Width, layout.Height, stored) { Interlaced = layout.Interlaced };
        if (type.Capacity == Capacity.OnePicture)
        {
            _ = Frame.CheckedSize(storedLayout);
        }

        return new OutputPlan(type, storedLayout, Scales: !native || stored.MaxValue < format.MaxValue)
        {
            Losses = [.. PixelLosses(format, stored), .. info.Extras.Where(extra => !extra.KeptBy.Any(type.IsCalled))],
            BayerOrder = format.BayerOrder,
        };
    }

    /// <summary>Opens one file for frames that are already as they are stored.</summary>
    /// <exception cref="UsageException">It would replace the input with less than the input holds.</exception>
    public FrameSink Open(string path, StreamInfo info)
    {
        bool inPlace = FileStatus.Of(path)?.IsSameFileAs(info.File) == true;
        InPlaceSink.RefuseLosses(path, inPlace ? [.. Losses.Select(loss => loss.What), .. info.LeftOut] : []);
        var sink = Type.Open(new OutputRequest(path, Stored, info) { BayerOrder = BayerOrder });
        foreach (var (what, keptBy) in Losses)
        {
            Messages.WarnOnce($"{Type.Label} cannot keep {what}, so that is left out."
                + (keptBy.Length == 0 ? "" : $" Write .{string.Join(" or .", keptBy.Take(2))} to keep it."));
        }

        return inPlace ? new InPlaceSink(path, info.LeftOut, sink) : sink;
    }

    /// <summary>A sink that takes frames as they come, and gives them to <paramref name="sink"/> as they are stored.</summary>
    public FrameSink Convert(FrameLayout layout, StreamInfo info, FrameSink sink) => Stored.Format.Model switch
    {
        _ when layout.Format == Stored.Format => sink,
        ColorModel.Yuv when layout.Format.Model == ColorModel.Rgb => new RgbToYuvSink(layout, sink),
        ColorModel.Yuv => new PlanarYuvSink(layout, sink),
        ColorModel.Rgb when layout.Format.Model == ColorModel.Yuv => new YuvToRgbSink(layout, info, sink),
        _ => new RepackingSink(layout, Scales, sink),
    };

    private static IEnumerable<Extra> PixelLosses(PixelFormat format, PixelFormat stored)
    {
        // The fourth byte of rgb0 and bgr0 is filler.
        if (format.HasAlpha && !format.Name.EndsWith('0') && !stored.HasAlpha)
        {
            yield return new("the alpha channel", "png", "tiff", "pam");
        }

        if (stored.BitDepth < format.BitDepth && stored.MaxValue < format.MaxValue)
        {
            yield return new($"the depth beyond {stored.BitDepth} bits of these {format.BitDepth}", "png", "tiff");
        }

        if (format.Model == ColorModel.Yuv && stored.Model == ColorModel.Gray)
        {
            yield return new("the colour", "y4m", "ppm", "png");
        }
    }
}
