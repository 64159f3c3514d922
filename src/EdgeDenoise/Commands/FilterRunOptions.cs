using System.CommandLine;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Linux;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Preview;

namespace EdgeDenoise.Commands;

/// <summary>The arguments and options that <c>denoise</c> and <c>detect</c> share, and the run that they describe.</summary>
internal sealed class FilterRunOptions
{
    private readonly Argument<string> _input = InputOptions.InputArgument();
    private readonly Argument<string> _output;
    private readonly InputOptions _inputOptions = new();
    private readonly NumberOption<long> _frames = NumberOptions.Frames();
    private readonly NumberOption<int> _threads = NumberOptions.Threads("one a core, up to 4");
    private readonly Option<string> _to = new("--to")
    {
        HelpName = "TYPE",
        Description = $"What to write, whatever the extension: {FormatTable.TypeNames}.",
    };

    private readonly Option<string> _bitrate = new("--bitrate")
    {
        HelpName = "BITS",
        Description = "The bits a second of H.264, such as 4M or 800k.",
    };

    private readonly NumberOption<int> _quality = new(
        "--quality", "CRF", EncoderSettings.BestQuality, EncoderSettings.WorstQuality,
        "Constant quality for H.264, by libx264: lower is better. [default: 23 for a camera, 20 for a file]");

    private readonly Option<string> _stats = new("--stats")
    {
        HelpName = "FILE",
        Description = "Write frames, drops, speed and memory there as JSON when the run ends.",
    };

    public FilterRunOptions(Command command, string outputName)
    {
        _input.Description += " Or a folder of pictures.";
        _output = new(outputName)
        {
            Description = "A file, whose extension gives its type; numbered files such as frame-%05d.png; "
                + "- for standard output; an rtsp:// URL or a v4l2loopback device; or a folder for a folder.",
        };
        command.Add(_input);
        command.Add(_output);
        foreach (var option in (Option[])[_frames, _threads, _to, _bitrate, _quality, _stats])
        {
            command.Add(option);
        }

        _inputOptions.AddTo(command);
    }

    /// <param name="chosen">Null for the default.</param>
    public void Run(ParseResult parsed, Filter? chosen, bool writesMask = false, PreviewAddress? preview = null)
    {
        var (input, output) = (parsed.GetRequiredValue(_input), parsed.GetRequiredValue(_output));
        var filter = chosen ?? DefaultFilter.ForStills;
        var run = new FilterRun(filter, _inputOptions.Read(parsed), new RunStats(input, output, filter.ToString()))
        {
            ChoosesFilter = chosen is null,
            FrameLimit = parsed.GetValue(_frames),
            Threads = parsed.GetValue(_threads),

            // For a folder, --frames counts pictures, and must not cut a video's sound short.
            Type = ReadType(parsed, output, Folders.Exists(input) ? null : parsed.GetValue(_frames)),
            WritesMask = writesMask,
            Watch = preview is null ? null : (source, pump, used) => PreviewServer.Watch(preview, source, pump, used),
        };

        using var stop = new StopSignal();
        using var statsFile = parsed.GetValue(_stats) is { } path ? CreateStatsFile(path, input, output) : null;
        try
        {
            if (Folders.Exists(input))
            {
                FolderRun.Run(run, input, output, stop.Token);
            }
            else
            {
                run.Stream(input, output, stop.Token);
            }
        }
        catch (Exception error) when (error is FailureException or UsageException)
        {
            run.Stats.Error = error.Message;
            throw;
        }
        finally
        {
            WriteStats(statsFile, run.Stats);
        }
    }

    private OutputType? ReadType(ParseResult parsed, string output, long? frameLimit)
    {
        var given = parsed.GetValue(_to) is { } name ? ParseType(name) : null;
        var type = given ?? (Rtsp.IsUrl(output) ? EncodedFormats.RtspType : FormatTable.TypeOfExtension(output));
        long? bitrate = parsed.GetValue(_bitrate) is { } text ? EncoderSettings.ParseBitrate(text) : null;
        var encoder = EncoderSettings.Of(bitrate, parsed.GetValue(_quality));
        return EncodedFormats.IsH264(type) ? type!.With(encoder with { FrameLimit = frameLimit })
            : encoder is { Bitrate: null, Quality: null } ? given
            : throw new UsageException("--bitrate and --quality are for H.264: .mp4, .mkv, .h264 or rtsp://. Leave them out.");
    }

    private static OutputType ParseType(string name) => FormatTable.TypeCalled(name)
        ?? throw new UsageException($"--to takes {FormatTable.TypeNames}, not '{name}'.");

    private static OutputFile CreateStatsFile(string path, string input, string output)
    {
        bool isOutput = OutputFile.IsStandardOutput(path) ? OutputFile.IsStandardOutput(output) : IsSame(output);
        return path.Length == 0 || isOutput || IsSame(input)
            ? throw new UsageException($"--stats needs a file of its own, not '{path}'.")
            : OutputFile.Create(path);

        bool IsSame(string other) => !OutputFile.IsStream(path) && path.Length > 0 && other.Length > 0
            && (Path.GetFullPath(path) == Path.GetFullPath(other)
                || FileStatus.Of(path)?.IsSameFileAs(FileStatus.Of(other)) == true);
    }

    private static void WriteStats(OutputFile? file, RunStats stats)
    {
        try
        {
            file?.Write(stats.ToJson());
            file?.EndFrame();
        }
        catch (OutputException error) when (stats.Error is not null)
        {
            // The run's own failure is the one to end with.
            Messages.Warning(error.Message);
        }
    }
}
