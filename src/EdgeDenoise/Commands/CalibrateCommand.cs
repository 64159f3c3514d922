using System.CommandLine;
using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Calibrating;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Commands;

internal sealed class CalibrateCommand : Command
{
    private const int CameraFrames = 16, Deviations = 6;

    private readonly Argument<string> _darks = new("DARKS")
    {
        Description = "Frames taken with the lens covered: a video, a still, a folder, -, /dev/videoN or rpicam:N.",
    };

    private readonly Argument<string> _map = new("MAP") { Description = "The text file to write, or -." };
    private readonly InputOptions _inputOptions = new();
    private readonly NumberOption<long> _frames =
        NumberOptions.Frames($"Stop after this many frames. A camera gives {CameraFrames}.");
    private readonly NumberOption<double> _k = new(
        "--k", "K", 1, 1000, $"How many deviations a defect stands out by. Fewer finds fainter ones. [default: {Deviations}]");

    public CalibrateCommand()
        : base("calibrate", "Make a sensor's defect map from dark frames, for -f defects:map=MAP.")
    {
        Add(_darks);
        Add(_map);
        Add(_k);
        Add(_frames);
        _inputOptions.AddTo(this);
        SetAction(Run);
    }

    private static DarkStack Stack(string[] inputs, SourceSettings settings, long limit, CancellationToken stop)
    {
        DarkStack? darks = null;
        foreach (string input in inputs)
        {
            using var source = Inputs.Open(input, settings, stop);
            darks ??= new DarkStack(source.Layout);
            long most = Math.Min(source.Info.IsLive && limit == long.MaxValue ? CameraFrames : limit, DarkStack.MostFrames);
            while (darks.Frames < most && !stop.IsCancellationRequested && source.NextFrame())
            {
                darks.Add(source);
            }

            if (darks.Frames == 0)
            {
                throw source.NoFrames();
            }

            if (darks.Frames == most || stop.IsCancellationRequested)
            {
                break;
            }
        }

        return darks!;
    }

    private static DefectMap Map(DarkStack darks, double k)
    {
        var (defects, showsScene) = DefectFinder.Find(darks, k);
        if (showsScene)
        {
            Messages.Warning("These frames show a scene, whose detail may pass for defects. Is the lens covered?");
        }

        try
        {
            var map = new DefectMap(darks.Layout.Width, darks.Layout.Height, defects.Take(DefectMap.MostPixels + 1));

            // A map that the filter would refuse must not replace one that works.
            _ = Defects.Steps(map, darks.Layout);
            return map;
        }
        catch (ArgumentException)
        {
            throw new InputException("Too much of these frames stands out to be repaired. Cover the lens, or raise --k.");
        }
    }

    private void Run(ParseResult parsed)
    {
        string input = parsed.GetRequiredValue(_darks), output = parsed.GetRequiredValue(_map);
        if (output != "-" && FileStatus.Of(output) is { IsRegularFile: true, Length: > 0 } existing
            && (existing.IsSameFileAs(FileStatus.Of(input)) || PictureFolder.FormatOf(output) is not null))
        {
            throw new UsageException(
                $"{output} holds frames, which the map would replace. Name the darks first, then a new file.");
        }

        var settings = _inputOptions.Read(parsed);
        using var stop = new StopSignal();
        string[] inputs = Folders.Exists(input) ? PictureFolder.List(input) : [input];
        var darks = Stack(inputs, settings, parsed.GetValue(_frames) ?? long.MaxValue, stop.Token);
        var map = Map(darks, parsed.GetValue(_k) ?? Deviations);
        OutputFile.WriteAll(output, Encoding.UTF8.GetBytes(map.ToString()));
        Messages.Note($"defects found: {map.Pixels.Count}; dark frames: {darks.Frames} of {darks.Layout}.");
    }
}
