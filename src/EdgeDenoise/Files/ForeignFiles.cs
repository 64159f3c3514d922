namespace EdgeDenoise.Files;

/// <summary>Knows the types that we do not read by their first bytes, and says how to convert them.</summary>
internal static class ForeignFiles
{
    private const int HeadBytes = 32;

    /// <summary>For a type that we know and do not read: what it is and how to convert it. Otherwise null.</summary>
    public static string? Describe(InputStream input) => Describe(input.Peek(HeadBytes));

    /// <summary>A sentence for a type whose mark is too short to tell it from headerless frames.</summary>
    public static string? Guess(InputStream input) =>
        input.Peek(2) is [0xff, 0x0a] ? $" If it is JPEG XL: {Advice.ConvertStill}." : null;

    private static string? Describe(ReadOnlySpan<byte> head) => head switch
    {
        _ when Has(head, 4, "ftypcrx"u8) => "a Canon CR3 raw file, which cannot be read. Have a raw converter save it as DNG",
        _ when Has(head, 4, "ftypavi"u8) => $"an AVIF picture. {Advice.ConvertStill}",
        _ when Has(head, 4, "ftyphei"u8) || Has(head, 4, "ftypmif1"u8) => $"a HEIF picture. {Advice.ConvertWithMagick}",
        _ when Has(head, 0, "GIF87a"u8) || Has(head, 0, "GIF89a"u8) => $"a GIF picture. {Advice.SplitAnimation}",
        _ when Has(head, 4, "jP  "u8) => $"a JPEG 2000 picture. {Advice.ConvertStill}",
        _ when Has(head, 4, "JXL "u8) => $"a JPEG XL picture. {Advice.ConvertStill}",
        [0x76, 0x2f, 0x31, 0x01, 2, ..] => $"an OpenEXR picture. {Advice.ConvertFloats}",
        _ when Has(head, 0, "PF\n"u8) || Has(head, 0, "Pf\n"u8) => $"a floating-point PFM picture. {Advice.ConvertFloats}",
        _ when Has(head, 0, "FUJIFILM"u8) || Has(head, 0, "IIRO"u8) || Has(head, 0, "IIU\0"u8)
            || Has(head, 0, "II*\0\x10\0\0\0CR"u8) =>
            $"a camera's raw file. {Advice.DevelopRaw}",
        _ when Has(head, 0, "%PDF-"u8) => $"a PDF document. {Advice.ExtractFromPdf}",
        [(byte)'P', (byte)'K', 3, 4, ..] => $"a ZIP archive. {Advice.UnpackArchive}",
        [0xef, 0xbb, 0xbf, (byte)'P' or (byte)'Y', ..] or [0xff, 0xfe, (byte)'P' or (byte)'Y', 0, ..] =>
            "text with a byte-order mark, as an editor or PowerShell's '>' saves it. Save it as ASCII, or copy it as binary",
        _ => null,
    };

    private static bool Has(ReadOnlySpan<byte> head, int offset, ReadOnlySpan<byte> text) =>
        head.Length >= offset && head[offset..].StartsWith(text);
}
