using System.Buffers.Binary;

namespace EdgeDenoise.Files;

/// <summary>Knows the types that we do not read by their first bytes, and says how to convert them.</summary>
internal static class ForeignFiles
{
    public const string DevelopRaw = "Extract its mosaic with 'dcraw -D -4 -T FILE', and give that TIFF with --bayer ORDER";

    private const string DecodeVideo =
        "Decode it with ffmpeg: 'ffmpeg -i FILE -f yuv4mpegpipe - | edgedenoise denoise - out.y4m'";

    private const string ConvertStill = "Convert it to PNG or TIFF first: 'ffmpeg -i FILE picture.png'";

    private const string ConvertWithMagick = "Convert it to PNG or TIFF first, with ImageMagick: 'convert FILE picture.png'";

    private const int HeadBytes = 32;

    /// <summary>For a type that we know and do not read: what it is and how to convert it. Otherwise null.</summary>
    public static string? Describe(InputStream input) => Describe(input.Peek(HeadBytes));

    private static string? Describe(ReadOnlySpan<byte> head) => head switch
    {
        _ when Has(head, 4, "ftypcrx"u8) => $"a Canon CR3 raw file. {DevelopRaw}",
        _ when Has(head, 4, "ftypavi"u8) => $"an AVIF picture. {ConvertStill}",
        _ when Has(head, 4, "ftyphei"u8) || Has(head, 4, "ftypmif1"u8) => $"a HEIF picture. {ConvertWithMagick}",
        _ when Has(head, 0, "RIFF"u8) && Has(head, 8, "WEBP"u8) => $"a WebP picture. {ConvertStill}",
        _ when Has(head, 0, "LUCAM-RECORDER"u8) => $"a SER video. {DecodeVideo}",
        _ when IsBitmap(head) => $"a BMP picture. {ConvertStill}",
        _ when Has(head, 0, "GIF87a"u8) || Has(head, 0, "GIF89a"u8) => $"a GIF picture. {ConvertStill}",
        _ when Has(head, 0, "SIMPLE  ="u8) => $"a FITS picture. {ConvertWithMagick}",
        _ when Has(head, 4, "jP  "u8) => $"a JPEG 2000 picture. {ConvertStill}",
        _ when Has(head, 4, "JXL "u8) => $"a JPEG XL picture. {ConvertStill}",
        [0x76, 0x2f, 0x31, 0x01, 2, ..] => $"an OpenEXR picture. {ConvertWithMagick}",
        _ when Has(head, 0, "PF\n"u8) || Has(head, 0, "Pf\n"u8) => $"a floating-point PFM picture. {ConvertWithMagick}",
        _ when Has(head, 0, "FUJIFILM"u8) || Has(head, 0, "IIRO"u8) || Has(head, 0, "IIU\0"u8)
            || Has(head, 0, "II*\0\x10\0\0\0CR"u8) =>
            $"a camera's raw file. {DevelopRaw}",
        _ when Has(head, 0, "%PDF-"u8) => "a PDF document. Extract its pictures with 'pdfimages -png FILE page'",
        [0x1f, 0x8b, 8, 0 or 8, ..] => "compressed with gzip. Unpack it on the way: 'zcat FILE | edgedenoise denoise - OUTPUT'",
        [(byte)'P', (byte)'K', 3, 4, ..] => "a ZIP archive. Unpack it, and give the folder as the input",
        [0xef, 0xbb, 0xbf, (byte)'P' or (byte)'Y', ..] or [0xff, 0xfe, (byte)'P' or (byte)'Y', 0, ..] =>
            "text with a byte-order mark, as an editor or PowerShell's '>' saves it. Save it as ASCII, or copy it as binary",
        _ => null,
    };

    private static bool Has(ReadOnlySpan<byte> head, int offset, ReadOnlySpan<byte> text) =>
        head.Length >= offset && head[offset..].StartsWith(text);

    // "BM" alone would turn up in raw frames. The size of the header that follows makes it sure.
    private static bool IsBitmap(ReadOnlySpan<byte> head) =>
        head.Length >= 18 && head.StartsWith("BM"u8)
        && BinaryPrimitives.ReadInt32LittleEndian(head[14..]) is 12 or 40 or 52 or 56 or 64 or 108 or 124;
}
