using EdgeDenoise.Files;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>
/// Compressed video, which ffmpeg codes: any that it reads, and H.264 to a file or a server. Also a video device.
/// </summary>
internal static class EncodedFormats
{
    private static readonly string[] Bare = ["-f", "h264"];

    public static OutputType Mp4Type { get; } = Type("mp4", new());

    public static OutputType RtspType { get; } = Type("rtsp", new());

    public static OutputType DeviceType { get; } = Type("v4l2", new());

    public static FileFormat Entry { get; } =
        new("compressed video", IsVideo, EncodedInput.Open, [Mp4Type, Type("mkv", new()), Type("h264", new())]);

    public static bool IsH264(OutputType? type) => type?.Name is "mp4" or "mkv" or "h264" or "rtsp";

    /// <summary>The same type with the user's settings for its encoder.</summary>
    public static OutputType With(this OutputType type, EncoderSettings settings) =>
        IsH264(type) ? Type(type.Name, settings) : type;

    /// <summary>For a file that nothing has recognised: asks ffprobe, which knows hundreds of rarer containers.</summary>
    public static FileFormat? RecogniseByProbing(InputStream input)
    {
        const int ShortestVideo = 4096;

        // A pipe cannot be probed. These are Ogg and ASF, which in a folder may be only sound, and bare MPEG video.
        if (input.File is null)
        {
            return input.Peek(4) is [0x4f, 0x67, 0x67, 0x53] or [0x30, 0x26, 0xb2, 0x75] or [0, 0, 1, 0xb3] ? Entry : null;
        }

        // Text has no zero byte, and a folder may hold a note or an XMP file for each of its pictures.
        bool mayBeVideo = input is { Position: 0, Remaining: >= ShortestVideo } && input.Peek(ShortestVideo).Contains((byte)0)
            && Programs.Find("ffprobe") is not null;
        return mayBeVideo && MediaFile.Probe(input, isGuess: true, out _) is not null ? Entry : null;
    }

    private static bool IsVideo(InputStream input) => input.Peek(12) switch
    {
        // HEIF, AVIF and Canon's raw files are stills in the boxes of MP4, and M4A is sound.
        [_, _, _, _, .. var box] when box.StartsWith("ftyp"u8) => !(box[4..].StartsWith("hei"u8) || box.EndsWith("M4A "u8)
            || box[4..].StartsWith("mif1"u8) || box[4..].StartsWith("avi"u8) || box[4..].StartsWith("crx"u8)),
        [_, _, _, _, .. var box] when box.StartsWith("moov"u8) || box.StartsWith("mdat"u8) => true,
        var head when head.StartsWith("RIFF"u8) => head.EndsWith("AVI "u8),
        [0x1a, 0x45, 0xdf, 0xa3, ..] or [(byte)'F', (byte)'L', (byte)'V', 1, ..] => true,

        // NUT and IVF.
        var head when head.StartsWith("nut/multi"u8) || head.StartsWith("DKIF\0\0"u8) => true,

        // H.264 and H.265 start with their parameter sets or a delimiter, and MPEG streams with a table or a pack.
        [0, 0, 0, 1, 0x27 or 0x67, 66 or 77 or 100 or 110 or 122 or 244, ..] or [0, 0, 0, 1, 0x40, 0x01, 0x0c, ..] => true,
        [0, 0, 0, 1, 0x09, 0x10 or 0xf0, 0, 0, 0, 1, ..] or [0, 0, 0, 1, 0x46, 0x01, 0x10 or 0x50, 0, 0, 0, 1, ..] => true,
        [_, _, _, _, 0x47, 0x40, 0x00 or 0x11, 0x10, 0, 0x00 or 0x42, 0xb0 or 0xf0, ..] => true,
        [0x47, 0x40, 0x00 or 0x11, 0x10, 0, ..] or [0, 0, 1, 0xba, 0x21 or 0x44, ..] => true,
        _ => false,
    };

    private static OutputType Type(string name, EncoderSettings settings) => new(name, Capacity.Video)
    {
        IsLossy = true,
        Store = CodedPicture.Store,
        Prepare = () => Prepare(name, settings),
        Open = output => Open(name, output, settings),
    };

    private static EncoderSink Open(string type, OutputRequest output, EncoderSettings settings)
    {
        EncodedLosses.Announce(type, output);
        return new EncoderSink(output.Layout, output.Info, settings, DestinationOf(type, output));
    }

    private static string[] Container(string type) => type switch
    {
        "mp4" => Mp4Destination.Arguments,
        "mkv" => MatroskaDestination.Arguments,
        "h264" => Bare,
        "rtsp" => ["-f", "rtsp", "-rtsp_transport", "tcp"],
        _ => ["-f", "v4l2"],
    };

    private static void Prepare(string type, EncoderSettings settings)
    {
        Ffmpeg.Require(type == "v4l2" ? "Writing to a video device" : "Writing H.264");
        _ = Ffmpeg.FrameRateMode;
        _ = type != "v4l2" && settings.Quality is null && H264.TryHardware(Container(type));
    }

    private static Destination DestinationOf(string type, OutputRequest output)
    {
        if (type is "rtsp" or "v4l2")
        {
            string target = type == "rtsp" ? Rtsp.Checked(output.Path) : Path.GetFullPath(output.Path);
            return new(Secrets.Hide(output.Path), Container(type), target) { IsWatched = true, IsDevice = type == "v4l2" };
        }

        var file = output.CreateFile();
        return type switch
        {
            "mp4" => new Mp4Destination(file, output.Path, (output.Info.FormatTags as MediaFile)?.DisplayMatrix),
            "mkv" when file.OwnDescriptor is { } descriptor => new MatroskaDestination(file, output.Path, descriptor),
            _ => new FileDestination(file, output.Path, Container(type)),
        };
    }
}
