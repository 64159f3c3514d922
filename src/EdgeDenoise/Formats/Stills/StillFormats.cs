using Denoise.FixedPoint;
using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Stills;

internal enum StillKind
{
    Png,
    Jpeg,
    Tiff,
}

/// <summary>PNG, TIFF and JPEG, which libvips codes. Naming them does not load it.</summary>
internal static class StillFormats
{
    public static OutputType PngType { get; } = new("png", Capacity.OnePicture)
    {
        Store = new PictureStorage("PNG") { Depths = [8, 16] }.For,
        Open = output => new CompressedSink(output.CreateFile(), output.Layout, StillKind.Png, Metadata(output)),
    };

    public static OutputType TiffType { get; } = new("tiff", Capacity.OnePicture, "tif")
    {
        Store = new PictureStorage("TIFF") { Depths = [8, 16] }.For,
        Open = output => new TiffSink(output.CreateFile(), output.Layout, Metadata(output)),
    };

    public static OutputType JpegType { get; } = new("jpeg", Capacity.OnePicture, "jpg")
    {
        IsLossy = true,
        Store = StoreAsJpeg,
        Open = output => new CompressedSink(output.CreateFile(), output.Layout, StillKind.Jpeg, Metadata(output)),
    };

    public static FileFormat Png { get; } =
        Entry(StillKind.Png, PngType, input => input.Peek(4) is [0x89, (byte)'P', (byte)'N', (byte)'G']);

    public static FileFormat Tiff { get; } = Entry(
        StillKind.Tiff,
        TiffType,
        input => input.Peek(4) is [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43]);

    public static FileFormat Jpeg { get; } = Entry(
        StillKind.Jpeg,
        JpegType,
        input => input.Peek(4) is [0xff, 0xd8, 0xff, (>= 0xe0 and <= 0xef) or 0xdb or 0xfe or 0xc0 or 0xc4]);

    private static FileFormat Entry(StillKind kind, OutputType type, Func<InputStream, bool> recognises) =>
        new(type.Label, recognises, (input, settings) => StillSource.Open(input, kind, settings), [type]);

    private static StillMetadata? Metadata(OutputRequest output) => output.Info.Metadata as StillMetadata;

    private static PixelFormat StoreAsJpeg(PixelFormat format)
    {
        var stored = new PictureStorage("JPEG") { HoldsAlpha = false, Depths = [8] }.For(format);
        if (format.BitDepth > 8)
        {
            Messages.Warning($"JPEG holds 8 bits, so {format.BitDepth} are scaled down. Write .png or .tiff to keep them.");
        }

        return stored;
    }
}
