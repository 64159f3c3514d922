using Denoise.FixedPoint;

namespace EdgeDenoise.Formats.Y4m;

/// <summary>The parts of a Y4M stream that pass from reader to writer untouched, and the names of its formats.</summary>
/// <param name="chroma">The C tag without its letter. It also says where chroma samples sit.</param>
/// <param name="extensions">The X tags, but for the range.</param>
internal sealed class Y4mTags(string chroma, IReadOnlyList<string> extensions)
{
    public const string Magic = "YUV4MPEG2", RangeTag = "XCOLORRANGE=", KnownChromas =
        "420jpeg, 420mpeg2, 420paldv, 420, 411, 422, 444, 444alpha, mono, and deeper ones such as 420p10 and mono16";

    /// <summary>Writers stay under 100 bytes.</summary>
    public const int LongestLine = 4096;

    private readonly byte[] _frameLine = new byte[LongestLine];
    private int _frameLineLength;

    public string Chroma => chroma;

    public IReadOnlyList<string> Extensions => extensions;

    /// <summary>What follows FRAME on the current frame's line. In a mixed stream it holds the frame's field order.</summary>
    public ReadOnlySpan<byte> FrameParameters
    {
        get => _frameLine.AsSpan(0, _frameLineLength);
        set
        {
            value.CopyTo(_frameLine);
            _frameLineLength = value.Length;
        }
    }

    public static PixelFormat? FormatOf(string chroma)
    {
        string name = chroma.ToLowerInvariant() switch
        {
            "420jpeg" or "420mpeg2" or "420paldv" => "yuv420p",
            "444alpha" => "yuva444p",
            ['m', 'o', 'n', 'o', .. var depth] => $"gray{depth}",
            [_, _, _] => $"yuv{chroma}p",
            [_, _, _, 'p', '8'] => $"yuv{chroma[..4]}",
            _ => $"yuv{chroma}",
        };
        return PixelFormat.TryParse(name, out var format) ? format : null;
    }

    /// <summary>The tag of a grey or planar YUV format.</summary>
    public static string ChromaOf(PixelFormat format) => (format.Name, format.Model, format.BitDepth) switch
    {
        ("yuv420p", _, _) => "420jpeg",
        ("yuva444p", _, _) => "444alpha",
        (_, ColorModel.Gray, 8) => "mono",
        (_, ColorModel.Gray, var depth) => $"mono{depth}",
        (var name, _, 8) => name[3..6],
        (var name, _, var depth) => $"{name[3..6]}p{depth}",
    };
}
