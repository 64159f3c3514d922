using System.Buffers.Binary;
using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Rig.Recording;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>
/// The least Matroska that carries frames to ffmpeg with their times, which bare frames in a pipe do not have. It is a header,
/// and then a prefix of fixed length before each frame.
/// </summary>
internal static class TimedFrames
{
    public const int PrefixBytes = 35;

    private const uint Ebml = 0x1A45DFA3, DocType = 0x4282, Segment = 0x18538067, Info = 0x1549A966, TimestampScale = 0x2AD7B1;
    private const uint Tracks = 0x1654AE6B, TrackEntry = 0xAE, TrackNumber = 0xD7, TrackType = 0x83, CodecId = 0x86;
    private const uint DefaultDuration = 0x23E383, Video = 0xE0, Width = 0xB0, Height = 0xBA, FourCc = 0x2EB524;
    private const uint Cluster = 0x1F43B675, Language = 0x22B59C;
    private const byte Timestamp = 0xE7, SimpleBlock = 0xA3;

    // A size of eight bytes starts with this marker. With every other bit set it means "unknown".
    private const long LongSize = 1L << 56, UnknownSize = (2 * LongSize) - 1;

    /// <summary>
    /// ffmpeg's arguments for such a stream on its standard input. The header says all, so no frame is held to probe.
    /// </summary>
    public static string[] Input => ["-probesize", "32", "-analyzeduration", "0", "-f", "matroska", "-i", "pipe:0"];

    /// <summary>The header for grey, rgb24 or any YUV.</summary>
    public static byte[] Header(FrameLayout layout, Ratio rate) =>
        Header("V_UNCOMPRESSED", layout.Width, layout.Height, rate, Element(FourCc, FourCcOf(layout.Format)));

    public static byte[] JpegHeader(int width, int height, Ratio rate) => Header("V_MJPEG", width, height, rate, []);

    public static void WritePrefix(Span<byte> prefix, TimeSpan time, long frameBytes)
    {
        const int ClusterHeadBytes = 12, BlockHeadBytes = 4;
        const byte EightBytes = 0x88;
        const uint FirstTrackKeyFrame = 0x81_0000_80;
        BinaryPrimitives.WriteUInt32BigEndian(prefix, Cluster);
        BinaryPrimitives.WriteInt64BigEndian(prefix[4..], LongSize | (PrefixBytes - ClusterHeadBytes + frameBytes));
        (prefix[12], prefix[13]) = (Timestamp, EightBytes);
        BinaryPrimitives.WriteInt64BigEndian(prefix[14..], (long)Math.Round(time.TotalMicroseconds));
        prefix[22] = SimpleBlock;
        BinaryPrimitives.WriteInt64BigEndian(prefix[23..], LongSize | (BlockHeadBytes + frameBytes));
        BinaryPrimitives.WriteUInt32BigEndian(prefix[31..], FirstTrackKeyFrame);
    }

    private static byte[] Header(string codec, int width, int height, Ratio rate, byte[] format)
    {
        const int NanosecondsPerTick = 1000, VideoTrack = 1;
        byte[] track =
        [
            .. Element(TrackNumber, Number(1)),
            .. Element(TrackType, Number(VideoTrack)),
            .. Element(Language, [.. "und"u8]),
            .. Element(CodecId, Encoding.ASCII.GetBytes(codec)),
            .. Element(DefaultDuration, Number((long)Math.Round(1e9 / rate.Value))),
            .. Element(Video, [.. Element(Width, Number(width)), .. Element(Height, Number(height)), .. format]),
        ];
        return
        [
            .. Element(Ebml, Element(DocType, [.. "matroska"u8])),
            .. Id(Segment), .. Number(UnknownSize),
            .. Element(Info, Element(TimestampScale, Number(NanosecondsPerTick))),
            .. Element(Tracks, Element(TrackEntry, track)),
        ];
    }

    // ffmpeg's codes for raw video. Those of deep YUV are Y, the planes, a number for the sampling, and the depth.
    private static byte[] FourCcOf(PixelFormat format) => Encoding.Latin1.GetBytes(format.Name switch
    {
        "gray" => "Y800",
        "rgb24" => "RGB\u0018",
        "yuv420p" => "I420",
        "yuv422p" => "Y42B",
        "yuv444p" => "444P",
        "yuv411p" => "Y41B",
        "yuva444p" => "Y4\0\u0008",
        "yuyv422" => "YUY2",
        "uyvy422" => "UYVY",
        "nv12" => "NV12",
        "nv21" => "NV21",
        var name => $"Y3{(char)(name[3..6] switch { "420" => 11, "422" => 10, _ => 0 })}{(char)format.BitDepth}",
    });

    private static byte[] Element(uint id, byte[] content) => [.. Id(id), .. Number(LongSize + content.Length), .. content];

    private static IEnumerable<byte> Id(uint id) => Number(id).SkipWhile(part => part == 0);

    private static byte[] Number(long value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
}
