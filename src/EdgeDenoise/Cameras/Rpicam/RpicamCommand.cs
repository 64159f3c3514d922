using System.Globalization;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.Rpicam;

/// <summary>The camera program and the arguments that make it stream what the user asked for.</summary>
internal sealed class RpicamCommand
{
    // The programs score a mode by its distance from the depth asked for. Halfway, a 10-bit mode of the right size is not passed
    // over for a 12-bit one of another size, and of two modes of one size the deeper comes later and wins the tie.
    private const int AnyDepth = 11;

    // What the programs do unless told otherwise.
    private static readonly (int Width, int Height) DefaultSize = (640, 480);
    private static readonly Ratio DefaultRate = new(30, 1);

    private readonly List<string> _arguments = [];
    private readonly List<string> _extra;
    private readonly string _input;
    private readonly string _kind;

    public RpicamCommand(string input, SourceSettings settings)
    {
        (_input, _kind, _extra) = (input, settings.Raw ? "raw" : "vid", [.. settings.CameraArguments]);
        string camera = input["rpicam:".Length..];
        RefuseMistakes(camera, settings);
        Size = settings.Size ?? (Number("--width") ?? DefaultSize.Width, Number("--height") ?? DefaultSize.Height);
        if (settings.Stride < (Size.Width & ~1))
        {
            throw new UsageException($"A stride of {settings.Stride} bytes cannot hold rows of {Size.Width} pixels.");
        }

        SensorSize = Given("--mode")?.Split(':') is [var across and not "0", var down and not "0", ..]
            ? SourceSettings.ParseSize($"{across}x{down}")
            : settings.Size;
        Shutter = Given("--shutter") is { } time ? ParseTime(time) : settings.Shutter;
        var rate = ChooseRate(Given("--framerate") is { } own ? Ratio.TryParse(own) : settings.FrameRate);
        FrameRate = rate ?? DefaultRate;
        FrameTime = TimeSpan.FromSeconds(Math.Max(1 / FrameRate.Value, Shutter?.TotalSeconds ?? 0));

        AddUnlessGiven(["-n", "--nopreview"]);
        AddUnlessGiven(["-t", "--timeout"], "0");
        AddUnlessGiven(["--flush"]);
        AddUnlessGiven(["--camera"], camera);
        if (settings.Raw)
        {
            // Packed raw is compressed on a Pi 5. Unpacked is whole on every model.
            AddUnlessGiven(["--mode"], $"{Size.Width}:{Size.Height}:{settings.Bits ?? AnyDepth}:U");

            // White balance does not touch raw data, and fixing it saves the frames that it would take to settle.
            AddUnlessGiven(["--awbgains"], "1,1");
        }
        else
        {
            _arguments.AddRange(["--codec", "yuv420"]);
            AddUnlessGiven(["--width"], $"{Size.Width}");
            AddUnlessGiven(["--height"], $"{Size.Height}");
        }

        AddIfSet("--framerate", rate?.Value);
        AddIfSet("--shutter", settings.Shutter?.TotalMicroseconds);
        AddIfSet("--gain", settings.Gain);
        _arguments.AddRange(["-o", "-", .. _extra]);
        HasFixedGain = settings.Gain is not null || (Given("--gain") ?? Given("--analoggain")) is not (null or "0");
        HasFixedBalance = settings.Raw || Given("--awbgains") is not (null or "0,0");

        // A timeout is on top of the exposures. Some sensors spoil two more at the start.
        FirstFrameTimeout = (settings.Timeout ?? TimeSpan.FromSeconds(10)) + ((FirstFrame + 2) * FrameTime);
        FrameTimeout = settings.Timeout + FrameTime ?? TimeSpan.FromSeconds(5) + (4 * FrameTime);
    }

    public IReadOnlyList<string> Arguments => _arguments;

    /// <summary>The size asked for. The camera may choose another.</summary>
    public (int Width, int Height) Size { get; }

    /// <summary>The size of raw frames, if one is asked for and the sensor has it.</summary>
    public (int Width, int Height)? SensorSize { get; }

    public Ratio FrameRate { get; }

    /// <summary>How long a frame should take to come.</summary>
    public TimeSpan FrameTime { get; }

    /// <summary>How long the program may be silent at the start.</summary>
    public TimeSpan FirstFrameTimeout { get; }

    /// <summary>How long it may be silent later.</summary>
    public TimeSpan FrameTimeout { get; }

    public TimeSpan? Shutter { get; }

    public bool HasFixedGain { get; }

    public bool HasFixedBalance { get; }

    /// <summary>Which exposure is the first to be delivered. Those before it settle the gain and the white balance.</summary>
    public int FirstFrame => Shutter is null || !HasFixedGain ? 8 : HasFixedBalance ? 1 : 5;

    /// <summary>What had to be changed in the user's request, if anything.</summary>
    public string? Warning { get; private set; }

    /// <summary>Finds rpicam-vid or rpicam-raw, under its present name or its older one.</summary>
    public static string? Find(string kind) => Programs.Find($"rpicam-{kind}") ?? Programs.Find($"libcamera-{kind}");

    /// <exception cref="InputException">The program is not installed.</exception>
    public string FindProgram() => Find(_kind) ?? throw new InputException(
        $"{_input} needs rpicam-{_kind} (or libcamera-{_kind}), which is not on PATH. Install it: sudo apt install rpicam-apps");

    private static string Text(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>
    /// A time as the programs read it, which is with three more units than we do. Zero leaves it to the camera.
    /// </summary>
    private static TimeSpan? ParseTime(string text)
    {
        string number = text.TrimEnd("minsecu".ToCharArray());
        double unit = text[number.Length..] switch { "min" => 6e7, "s" or "sec" => 1e6, "ms" => 1e3, "ns" => 1e-3, _ => 1 };
        return !double.TryParse(number, CultureInfo.InvariantCulture, out double value) ? SourceSettings.ParseShutter(text)
            : value == 0 ? null
            : SourceSettings.ParseShutter(Text(value * unit));
    }

    // The programs silently cut an exposure short to keep their frame rate, so the rate gives way.
    private Ratio? ChooseRate(Ratio? asked)
    {
        // A thirtieth of a second may be written as 33334.
        const double Rounding = 1.001;
        if (Shutter is not { TotalSeconds: var seconds } || seconds * (asked ?? DefaultRate).Value <= Rounding)
        {
            return asked;
        }

        var slowed = Ratio.TryParse(Text(1 / seconds))!.Value;
        if (asked is { Value: var fps })
        {
            Warning = $"A frame rate of {Text(fps)} would cut the shutter of {Text(seconds)} s short. "
                + $"The shutter is kept, and the frame rate is {slowed.Value:0.####}.";
            if (_extra.FindIndex(word => word.Split('=')[0] == "--framerate") is >= 0 and var index)
            {
                _extra.RemoveRange(index, _extra[index] == "--framerate" ? 2 : 1);
            }
        }

        return slowed;
    }

    private void RefuseMistakes(string camera, SourceSettings settings)
    {
        string? mistake = settings switch
        {
            _ when camera.Length == 0 || !camera.All(char.IsAsciiDigit) =>
                $"'rpicam:{camera}' names no camera. Write rpicam:0 for the first; 'rpicam-hello --list-cameras' lists them.",
            { Format: { } format } when settings.Raw || format != PixelFormat.Yuv420 =>
                "A Pi camera gives yuv420p, or its sensor's own format with --raw. Leave out --format.",
            { BayerOrder: not null } or { Raw: true, Stride: not null } =>
                "With --raw a Pi camera reports its own Bayer order and stride. Leave out --bayer and --stride.",
            _ when (Given("-o") ?? Given("--output") ?? Given("--codec")) is not null =>
                "The camera program's --output and --codec are set for you. Leave them out after '--'.",
            _ => null,
        };
        if (mistake is not null)
        {
            throw new UsageException(mistake);
        }
    }

    // The programs refuse an option that comes twice, so the user's own wins.
    private void AddUnlessGiven(string[] names, params string[] values)
    {
        if (names.All(name => Given(name) is null))
        {
            _arguments.AddRange([names[0], .. values]);
        }
    }

    private void AddIfSet(string name, double? value)
    {
        if (value is { } number)
        {
            AddUnlessGiven([name], Text(number));
        }
    }

    private int? Number(string name) => int.TryParse(Given(name), CultureInfo.InvariantCulture, out int value) ? value : null;

    /// <summary>An option's value among the user's own arguments, or null if it is not there.</summary>
    private string? Given(string name)
    {
        string joined = name.Length == 2 ? name : $"{name}=";
        for (int i = 0; i < _extra.Count; i++)
        {
            if (_extra[i] == name)
            {
                return _extra.ElementAtOrDefault(i + 1) ?? "";
            }

            if (_extra[i].StartsWith(joined, StringComparison.Ordinal))
            {
                return _extra[i][joined.Length..];
            }
        }

        return null;
    }
}
