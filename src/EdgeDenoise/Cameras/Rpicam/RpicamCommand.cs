using System.Globalization;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.Rpicam;

/// <summary>The camera program and the arguments that make it stream what the user asked for.</summary>
internal sealed class RpicamCommand
{
    // What the programs do unless told otherwise.
    private static readonly (int Width, int Height) DefaultSize = (640, 480);
    private static readonly Ratio DefaultRate = new(30, 1);

    private readonly List<string> _arguments = [];
    private readonly IReadOnlyList<string> _extra;
    private readonly string _input;
    private readonly string _kind;

    public RpicamCommand(string input, SourceSettings settings)
    {
        (_input, _kind, _extra) = (input, settings.Raw ? "raw" : "vid", settings.CameraArguments);
        string camera = input["rpicam:".Length..];
        RefuseMistakes(camera, settings);
        Size = settings.Size ?? (Number("--width") ?? DefaultSize.Width, Number("--height") ?? DefaultSize.Height);
        var shutter = settings.Shutter ?? (Given("--shutter") is { } time and not "0" ? SourceSettings.ParseShutter(time) : null);

        // The programs cut an exposure short to keep their frame rate, so a long one has to lower it.
        var slowed = shutter?.TotalSeconds > 1 / DefaultRate.Value ? Ratio.TryParse(Text(1 / shutter.Value.TotalSeconds)) : null;
        var rate = Ratio.TryParse(Given("--framerate") ?? "") ?? settings.FrameRate ?? slowed;
        FrameRate = rate ?? DefaultRate;
        FrameTime = TimeSpan.FromSeconds(Math.Max(1 / FrameRate.Value, shutter?.TotalSeconds ?? 0));

        AddUnlessGiven(["-n", "--nopreview"]);
        AddUnlessGiven(["-t", "--timeout"], "0");
        AddUnlessGiven(["--flush"]);
        AddUnlessGiven(["--camera"], camera);
        if (settings.Raw)
        {
            // Packed raw is compressed on a Pi 5. Unpacked is whole on every model.
            AddUnlessGiven(["--mode"], $"{Size.Width}:{Size.Height}:12:U");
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
    }

    public IReadOnlyList<string> Arguments => _arguments;

    /// <summary>The size asked for. The camera may choose another.</summary>
    public (int Width, int Height) Size { get; }

    public Ratio FrameRate { get; }

    /// <summary>How long a frame should take to come.</summary>
    public TimeSpan FrameTime { get; }

    /// <summary>Finds rpicam-vid or rpicam-raw, under its present name or its older one.</summary>
    public static string? Find(string kind) => Programs.Find($"rpicam-{kind}") ?? Programs.Find($"libcamera-{kind}");

    /// <exception cref="InputException">The program is not installed.</exception>
    public string FindProgram() => Find(_kind) ?? throw new InputException(
        $"{_input} needs rpicam-{_kind} (or libcamera-{_kind}), which is not on PATH. Install it: sudo apt install rpicam-apps");

    private static string Text(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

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
