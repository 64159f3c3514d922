using System.Buffers.Binary;
using System.Text;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Stills;

/// <summary>The chunks of a PNG that libvips drops, and whatever follows its end. A PNG output gets them byte for byte.</summary>
internal sealed class PngChunks
{
    /// <summary>The signature and the IHDR chunk, after which the others may go.</summary>
    public const int HeaderBytes = 33;

    private const int FramingBytes = 12;

    // libvips carries the first five. The rest describe how the old picture was stored.
    private const string Handled = "iCCP eXIf tEXt zTXt iTXt pHYs tRNS bKGD hIST sBIT sPLT acTL fcTL fdAT iDOT";

    // Hints for display, and the time of the last change. Another type of file loses nothing of substance without them.
    private const string Hints = "gAMA cHRM sRGB tIME vpAg caNv orNT";

    private readonly List<byte> _kept = [];
    private readonly HashSet<string> _unusual = [];

    public PngChunks(ReadOnlySpan<byte> png)
    {
        for (png = png[Math.Min(HeaderBytes, png.Length)..]; png.Length >= FramingBytes;)
        {
            int length = (int)Math.Min(FramingBytes + (long)BinaryPrimitives.ReadUInt32BigEndian(png), png.Length);
            string name = Encoding.Latin1.GetString(png[4..8]);
            IsAnimated |= name == "acTL";
            if (name.All(char.IsAsciiLetter) && char.IsLower(name[0]) && !Handled.Contains(name, StringComparison.Ordinal))
            {
                _kept.AddRange(png[..length]);
                _unusual.UnionWith(Hints.Contains(name, StringComparison.Ordinal) ? [] : [name]);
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
        .. _unusual.Take(5).Select(name => new Extra($"the PNG's {name} chunk", "png")),
        .. Trailer.Length > 0 ? [new($"the {Trailer.Length:N0} bytes that follow the PNG's end", "png")] : (Extra[])[],
    ];
}
