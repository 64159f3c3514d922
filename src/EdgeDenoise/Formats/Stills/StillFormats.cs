using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Stills;

internal enum StillKind
{
    Png,
    Jpeg,
    Tiff,
    Webp,
}

/// <summary>PNG, TIFF, JPEG and WebP, which libvips codes. Naming them does not load it.</summary>
internal static class StillFormats
{
    public static OutputType PngType { get; } = new("png", Capacity.OnePicture)
    {
        Store = new PictureStorage("PNG") { Depths = [8, 16] }.For,
        Open = output => new PngSink(output.CreateFile(), output.Layout, output.Info),
    };

    public static OutputType TiffType { get; } = new("tiff", Capacity.OnePicture, "tif")
    {
        Store = new PictureStorage("TIFF") { Depths = [8, 16] }.For,
        Open = output => new TiffSink(output.CreateFile(), output.Layout, output.Info),
    };

    public static OutputType JpegType { get; } = new("jpeg", Capacity.OnePicture, "jpg")
    {
        IsLossy = true,
        Store = new PictureStorage("JPEG") { HoldsAlpha = false, Depths = [8] }.For,
        Open = output => new JpegSink(output.CreateFile(), output.Layout, output.Info, holdsOne: true),
    };

    public static FileFormat Png { get; } =
        new("PNG", input => input.Peek(4) is [0x89, (byte)'P', (byte)'N', (byte)'G'], Reader(StillKind.Png), [PngType]);

    // A TIFF from a pipe may turn out to be a DNG.
    public static FileFormat Tiff { get; } = new(
        "TIFF",
        input => input.Peek(4) is [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43],
        Reader(StillKind.Tiff),
        [TiffType])
    {
        ReadsOutOfOrder = true,
    };

    public static FileFormat Webp { get; } =
        new("WebP", input => input.StartsWith("RIFF"u8) && input.Peek(12).EndsWith("WEBP"u8), Reader(StillKind.Webp), []);

    private static Func<InputStream, SourceSettings, FrameSource> Reader(StillKind kind) =>
        (input, settings) => StillSource.Open(input, kind, settings);
}
