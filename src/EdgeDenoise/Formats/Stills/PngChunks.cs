using System.Buffers.Binary;
using System.Text;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Stills;

/// <summary>
/// The chunks of a PNG that libvips drops or alters, and whatever follows its end. A PNG output gets them byte for byte.
/// </summary>
internal sealed class PngChunks
{
    /// <summary>The signature and the IHDR chunk, after which the others may go.</summary>
    public const int HeaderBytes = 33;

    private const int FramingBytes = 12;

    // libvips carries the first two. The rest describe how the old picture was stored.
    private const string Handled = "iCCP pHYs tRNS bKGD hIST sBIT sPLT acTL fcTL fdAT iDOT";

    // Hints for display, and the time of the last change. Another type of file loses nothing of substance without them.
    private const string Hints = "gAMA cHRM sRGB tIME vpAg caNv orNT";

    private readonly List<byte> _kept = [];
    private readonly HashSet<string> _unusual = [];
    private readonly bool _hasText;

    public PngChunks(ReadOnlySpan<byte> png)
    {
        bool followsPixels = false;
        for (png = png[Math.Min(HeaderBytes, png.Length)..]; png.Length >= FramingBytes;)
        {
            int length = (int)Math.Min(FramingBytes + (long)BinaryPrimitives.ReadUInt32BigEndian(png), png.Length);
            string name = Encoding.Latin1.GetString(png[4..8]);
            IsAnimated |= name == "acTL";
            followsPixels |= name == "IDAT";
            if (name.All(char.IsAsciiLetter) && char.IsLower(name[0]) && !Handled.Contains(name, StringComparison.Ordinal))
            {
                _kept.AddRange(png[..length]);

                // libvips takes EXIF and XMP to other types of file, unless they follow the pixels.
                var content = png[8..length];
                bool isShared = !followsPixels && (name == "eXIf" || content.StartsWith("XML:com.adobe.xmp\0"u8));
                bool isText = name is "tEXt" or "zTXt" or "iTXt";

                // ImageMagick notes in every PNG when it wrote it.
                _hasText |= isText && !isShared && !content.StartsWith("date:"u8);
                _unusual.UnionWith(isText || isShared || Hints.Contains(name, StringComparison.Ordinal) ? [] : [name]);
            }

            png = png[length..];
            if (name == "IEND")
            {
                Trailer = png.ToArray();
                break;
            }
        }
    }

    public byte[] Kept => [.. _kept];

    public byte[] Trailer { get; } = [];

    public bool IsAnimated { get; }

    public IEnumerable<Extra> Extras =>
    [
        .. _hasText ? [new("the PNG's text", "png")] : (Extra[])[],
        .. _unusual.Take(5).Select(name => new Extra($"the PNG's {name} chunk", "png")),
        .. Trailer.Length > 0 ? [new($"the {Trailer.Length:N0} bytes that follow the PNG's end", "png")] : (Extra[])[],
    ];
}
