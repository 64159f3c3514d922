using System.Buffers.Binary;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Bmp;

/// <summary>Windows bitmaps, which are read and not written.</summary>
internal static class BmpFormat
{
    public static FileFormat Entry { get; } = new("BMP", Recognises, Open, []) { ReadsOutOfOrder = true };

    // "BM" alone would turn up in raw frames. The size of the header that follows makes it sure.
    private static bool Recognises(InputStream input) =>
        input.StartsWith("BM"u8) && input.Peek(18) is { Length: 18 } head
        && BinaryPrimitives.ReadInt32LittleEndian(head[14..]) is 12 or 40 or 52 or 56 or 64 or 108 or 124;

    private static SeekableSource Open(InputStream input, SourceSettings settings)
    {
        var image = new BmpImage(new SeekableFile(input));
        var info = new StreamInfo
        {
            IsStill = true,
            FrameRate = settings.FrameRate,
            File = input.File,
            Extras = image.HasProfile ? [new("the BMP's colour profile")] : [],
        };
        return new SeekableSource(input.Name, image.Layout.WithBayerOrder(input.Name, settings.BayerOrder), info, image);
    }
}
