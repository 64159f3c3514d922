using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Cameras.Rpicam;

/// <summary>A Pi's ribbon-cable camera, through the pipe of rpicam-vid or rpicam-raw.</summary>
internal sealed class RpicamSource : StreamSource
{
    private static readonly Ratio Square = new(1, 1);

    private readonly RpicamProcess _process;

    private RpicamSource(InputStream input, FrameLayout layout, StreamInfo info, RpicamProcess process)
        : base(input, layout, info)
    {
        _process = process;
    }

    public static RpicamSource Open(string name, SourceSettings settings, CancellationToken stop)
    {
        var command = new RpicamCommand(name, settings);
        var process = new RpicamProcess(command);
        try
        {
            // The camera spends its first several frames on exposure and white balance.
            var patience = settings.Timeout ?? TimeSpan.FromSeconds(10) + (10 * command.FrameTime);
            var input = new InputStream(process.Output, name, stop) { Timeout = patience };
            AwaitFirstByte(input, process);
            input.Timeout = settings.Timeout ?? TimeSpan.FromSeconds(5) + (4 * command.FrameTime);

            // The program has described its stream by the time that it writes to it.
            var info = new StreamInfo { IsLive = true, FrameRate = command.FrameRate, PixelAspect = Square, IsFullRange = true };
            var (layout, formatName) = process.ReadLog(log => settings.Raw
                ? log.RawLayout(process.Name)
                : (log.VideoLayout(process.Name, command.Size, settings.Stride), "YUV420"));
            if (settings.Size is var (width, height) && (width, height) != (layout.Width, layout.Height))
            {
                Messages.Warning($"{name} gives {layout}, the nearest that it has to {width}x{height}.");
            }

            return new RpicamSource(input, layout, info with { IsSensorData = Geometry.IsMonoSensor(formatName) }, process);
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    public override void Dispose()
    {
        _process.Dispose();
        base.Dispose();
    }

    protected override bool StartFrame()
    {
        try
        {
            if (base.StartFrame())
            {
                return true;
            }
        }
        catch (TimeoutException)
        {
            throw Stalled(Input, _process);
        }

        // It ends by itself, and well, when the user passes it a time or a frame count.
        return Input.WasStopped() || _process.WaitForExit() == 0
            ? false
            : throw Ended(_process, $"after frame {FrameNumber - 1}");
    }

    protected override bool ReadFrameHeader() => true;

    protected override bool ReadPixels(Span<byte> rows)
    {
        try
        {
            return base.ReadPixels(rows);
        }
        catch (TimeoutException)
        {
            throw Stalled(Input, _process);
        }
    }

    protected override InputException CutOff(long bytesPresent) => Ended(_process, $"in the middle of frame {FrameNumber}");

    private static void AwaitFirstByte(InputStream input, RpicamProcess process)
    {
        try
        {
            if (!input.HasMore())
            {
                input.ThrowIfStopped();
                throw Ended(process, "before its first frame");
            }
        }
        catch (TimeoutException)
        {
            throw Stalled(input, process);
        }
    }

    private static InputException Stalled(InputStream input, RpicamProcess process) =>
        process.Failure($"stalled: it sent nothing for {input.Timeout.TotalSeconds:0.#} s. Check the camera's cable");

    private static InputException Ended(RpicamProcess process, string when) =>
        process.Failure(process.WaitForExit() is { } code ? $"ended {when}, with exit code {code}" : $"closed its output {when}");
}
