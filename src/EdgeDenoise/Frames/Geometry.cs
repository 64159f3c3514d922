using Denoise.FixedPoint;

namespace EdgeDenoise.Frames;

/// <summary>Turns what a header claims into a layout, before anything is allocated for it.</summary>
internal static class Geometry
{
    /// <summary>What is wrong with a size, or null.</summary>
    public static string? Fault(long width, long height) =>
        width is < 1 or > FrameLayout.MaxWidth || height is < 1 or > FrameLayout.MaxHeight || width * height > Limits.FramePixels
            ? $"size {width}x{height} is outside the limits: 1 to {FrameLayout.MaxWidth} wide, "
                + $"1 to {FrameLayout.MaxHeight} tall and {Limits.FramePixels >> 20} megapixels"
            : null;

    public static FrameLayout FromHeader(string name, long width, long height, PixelFormat format) =>
        Fault(width, height) is { } fault
            ? throw new InputException($"{name}: the {fault}. Its header may be damaged.")
            : new FrameLayout((int)width, (int)height, format);

    /// <summary>Grey, grey and alpha, RGB or RGBA, by the number of channels, with the given white.</summary>
    public static PixelFormat Interleaved(int channels, int maxValue)
    {
        bool deep = maxValue > byte.MaxValue;
        string name = channels switch
        {
            1 => $"gray{DepthFor(maxValue, [8, 9, 10, 12, 14, 16])}",
            2 => deep ? "ya16le" : "ya8",
            3 => deep ? "rgb48le" : "rgb24",
            _ => deep ? "rgba64le" : "rgba",
        };
        return PixelFormat.Parse(name).WithMaxValue(maxValue);
    }

    /// <summary>The same bytes seen as a mosaic, if the user says that they are one.</summary>
    public static FrameLayout WithBayerOrder(this FrameLayout layout, string name, string? order)
    {
        var format = layout.Format;
        if (order is null || order == format.BayerOrder)
        {
            return layout;
        }

        if (format.Model != ColorModel.Gray || format.HasAlpha)
        {
            throw new UsageException($"--bayer is for a mosaic stored as grey, but {name} is {format}. Leave the option out.");
        }

        string packing = format.IsCsi2Packed ? "_CSI2P" : "";
        var mosaic = PixelFormat.Parse($"S{order}{DepthFor(format.MaxValue, [8, 10, 12, 14, 16])}{packing}");
        return new FrameLayout(layout.Width, layout.Height, mosaic.WithMaxValue(format.MaxValue), layout.Stride);
    }

    /// <summary>The order of a mosaic as it is seen from so many columns to the right and rows down.</summary>
    public static string Shifted(string order, long right, long down) =>
        string.Concat(Enumerable.Range(0, 4).Select(site => order[site ^ (int)((right & 1) | ((down & 1) << 1))]));

    /// <summary>Whether a format's name is libcamera's for a monochrome sensor, such as R10.</summary>
    public static bool IsMonoSensor(string? formatName) => formatName is ['R' or 'r', >= '0' and <= '9', ..];

    /// <summary>The least of some depths that can hold a value.</summary>
    public static int DepthFor(int maxValue, int[] depths) => depths.First(depth => maxValue < 1 << depth);
}
