using Denoise.FixedPoint;
using EdgeDenoise.Formats.Stills;
using EdgeDenoise.Frames;
using NetVips;

namespace EdgeDenoise.Preview;

/// <summary>Compresses the preview's 8-bit RGB pictures. libvips is loaded for the first of them.</summary>
internal static class PictureCoder
{
    private static readonly Lock Gate = new();

    public static byte[] Jpeg(Frame rgb, int quality) =>
        Encode(rgb, StillKind.Jpeg, (image, keep) => image.JpegsaveBuffer(q: quality, keep: keep));

    // Noise leaves deflate little to find, so more effort would only cost time.
    public static byte[] Png(Frame rgb) => Encode(
        rgb, StillKind.Png, (image, keep) => image.PngsaveBuffer(compression: 1, filter: Enums.ForeignPngFilter.Sub, keep: keep));

    /// <summary>The frame again if it has that size, or else a new one.</summary>
    public static Frame Canvas(Frame? last, int width, int height) =>
        (last?.Layout.Width, last?.Layout.Height) == (width, height)
            ? last!
            : new(new FrameLayout(width, height, PixelFormat.Rgb24));

    // One at a time, which leaves the other cores to the filter.
    private static byte[] Encode(Frame rgb, StillKind kind, Func<Image, Enums.ForeignKeep, byte[]> save)
    {
        lock (Gate)
        {
            byte[] bytes = [];
            VipsPicture.Encode(rgb, metadata: null, kind, (image, keep) => bytes = save(image, keep));
            return bytes;
        }
    }
}
