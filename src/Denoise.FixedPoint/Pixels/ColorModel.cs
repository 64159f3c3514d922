namespace Denoise.FixedPoint;

/// <summary>What the channels of a <see cref="PixelFormat"/> mean.</summary>
public enum ColorModel
{
    /// <summary>One channel: grey, or a mono sensor's raw values.</summary>
    Gray,

    /// <summary>Luma and two chroma channels, which may be subsampled.</summary>
    Yuv,

    /// <summary>Red, green and blue at every pixel.</summary>
    Rgb,

    /// <summary>A 2×2 colour mosaic. Each of its four sites is filtered among its own kind.</summary>
    Bayer,
}
