using System.CommandLine;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Commands;

/// <summary>The options of every command that reads frames. Make one for each command.</summary>
internal sealed class InputOptions
{
    private const string CameraArgument = "--camera-argument";

    private readonly Option<string> _size = Text("--size", "WxH", "The size of headerless input, or to ask of a camera.");
    private readonly Option<string> _format = Text(
        "--format", "NAME", "The pixel format of headerless input or a V4L2 camera: gray, yuv420p, nv12, SBGGR10_CSI2P, ...");

    private readonly NumberOption<int> _stride = new(
        "--stride", "BYTES", 1, FrameLayout.MaxStride, "Bytes from row to row of headerless input, where rows are padded.");

    private readonly Option<string> _bayer = Text("--bayer", "ORDER", "Grey input is a mosaic: RGGB, BGGR, GRBG or GBRG.");
    private readonly Option<string> _frameRate = Text(
        "--framerate", "FPS", "The frame rate to ask of a camera, or to record for other input.", "--fps");

    private readonly NumberOption<int> _bits = new(
        "--bits", "N", 1, 16, "The bits that the samples really have, such as 12 in a 16-bit file.");

    private readonly Option<string> _range = Text("--range", "RANGE", "Whether headerless YUV is full or limited range.");
    private readonly Option<bool> _live = new("--live")
    {
        Description = "The pipe comes from a camera: always drain it, and drop whole frames when filtering falls behind.",
    };

    private readonly Option<bool> _raw = new("--raw") { Description = "Take a Pi camera's raw sensor data." };
    private readonly Option<string> _shutter = Text("--shutter", "TIME", "A Pi camera's exposure: microseconds, or 20ms, 6s.");
    private readonly Option<string> _gain = Text("--gain", "GAIN", "A Pi camera's analogue gain.");
    private readonly Option<string> _timeout = Text(
        "--timeout", "SECONDS", "How long a camera may be silent beyond its exposure.");
    private readonly Option<string[]> _cameraArguments = new(CameraArgument) { Hidden = true };

    public static Argument<string> InputArgument(string name = "INPUT") =>
        new(name) { Description = "A picture or video file, - for standard input, /dev/videoN, rpicam:N or an rtsp:// URL." };

    /// <summary>After a Pi camera, the words that follow "--" are the camera program's. The parser must not read them.</summary>
    public static string[] WrapCameraArguments(string[] args) =>
        Array.IndexOf(args, "--") is >= 0 and var end && args[..end].Any(Inputs.IsPiCamera)
            ? [.. args[..end], .. args[(end + 1)..].Select(word => $"{CameraArgument}=+{word}")]
            : args;

    public void AddTo(Command command)
    {
        Option[] all =
        [
            _size, _format, _stride, _bayer, _bits, _range, _frameRate,
            _live, _raw, _shutter, _gain, _timeout, _cameraArguments,
        ];
        foreach (var option in all)
        {
            command.Options.Add(option);
        }
    }

    /// <exception cref="UsageException">A value is malformed.</exception>
    public SourceSettings Read(ParseResult parsed) => new()
    {
        Size = parsed.GetValue(_size) is { } size ? SourceSettings.ParseSize(size) : null,
        FormatName = parsed.GetValue(_format),
        Stride = parsed.GetValue(_stride),
        BayerOrder = parsed.GetValue(_bayer) is { } order ? SourceSettings.ParseBayerOrder(order) : null,
        FrameRate = parsed.GetValue(_frameRate) is { } rate ? SourceSettings.ParseFrameRate(rate) : null,
        Bits = parsed.GetValue(_bits),
        IsFullRange = parsed.GetValue(_range) is { } range ? SourceSettings.ParseRange(range) : null,
        IsLive = parsed.GetValue(_live),
        Raw = parsed.GetValue(_raw),
        Shutter = parsed.GetValue(_shutter) is { } shutter ? SourceSettings.ParseShutter(shutter) : null,
        Gain = parsed.GetValue(_gain) is { } gain ? SourceSettings.ParseGain(gain) : null,
        Timeout = parsed.GetValue(_timeout) is { } timeout ? SourceSettings.ParseTimeout(timeout) : null,
        CameraArguments = Array.ConvertAll(parsed.GetValue(_cameraArguments) ?? [], wrapped => wrapped[1..]),
    };

    private static Option<string> Text(string name, string valueName, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = valueName, Description = description };
}
