using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Files;

/// <summary>What a type of picture file can hold, and from that the pixel format in which it stores given frames.</summary>
/// <param name="Label">What messages call the type.</param>
internal sealed record PictureStorage(string Label)
{
    public bool HoldsGray { get; init; } = true;

    public bool HoldsColor { get; init; } = true;

    public bool HoldsAlpha { get; init; } = true;

    /// <summary>The depths that it has, least first. None means that it can state any white.</summary>
    public int[] Depths { get; init; } = [];

    public PixelFormat For(PixelFormat format)
    {
        if (!HoldsColor && format.Model == ColorModel.Rgb)
        {
            throw new UsageException($"{Label} holds grey, and this picture is in colour. Write .ppm, .png or .tiff.");
        }

        // The fourth byte of rgb0 and bgr0 is filler.
        bool alpha = HoldsAlpha && format.HasAlpha && !format.Name.EndsWith('0');
        bool color = !HoldsGray || (HoldsColor && format.Model is ColorModel.Rgb or ColorModel.Yuv);
        int maxValue = Depths is [.., var deepest]
            ? (1 << Depths.FirstOrDefault(depth => depth >= format.BitDepth, deepest)) - 1
            : format.MaxValue;
        return Geometry.Interleaved((color ? 3 : 1) + (alpha ? 1 : 0), maxValue);
    }
}
