using System.Diagnostics;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.Rpicam;

/// <summary>The frames in the pipe of rpicam-vid or rpicam-raw. They must be read as fast as they come.</summary>
internal sealed class RpicamPipe : StreamSource
{
    private static readonly Ratio Square = new(1, 1);

    private readonly ChildProcess<RpicamLog> _process;

    private RpicamPipe(InputStream input, FrameLayout layout, StreamInfo info, ChildProcess<RpicamLog> process)
        : base(input, layout, info)
    {
        _process = process;
    }

    /// <summary>When the first frame began to arrive, on the clock of <see cref="Stopwatch"/>.</summary>
    public long FirstByteAt { get; private init; }

    /// <summary>Whether the program has said how fast its mode can run, so that the stated rate is the true one.</summary>
    public bool KnowsItsRate { get; private init; }

    public long? SensorPixels => _process.ReadLog(log => (long?)log.Sensor?.Width * log.Sensor?.Height);

    public static RpicamPipe Open(string name, RpicamCommand command, SourceSettings settings, CancellationToken stop)
    {
        var process = new ChildProcess<RpicamLog>(command.FindProgram(), command.Arguments, new(), isHelper: false);
        try
        {
            var input = new InputStream(process.Output, name, stop) { Timeout = command.FirstFrameTimeout };
            AwaitFirstByte(input, process);
            long firstByteAt = Stopwatch.GetTimestamp();
            input.Timeout = command.FrameTimeout;

            // The program has described its stream by the time that it writes to it.
            var (layout, formatName) = process.ReadLog(log => settings.Raw
                ? log.RawLayout(process.Name)
                : (log.VideoLayout(process.Name, command.Size, settings.Stride), "YUV420"));
            if (settings.Size is var (width, height) && (width, height) != (layout.Width, layout.Height))
            {
                Messages.WarnOnce($"{name} gives {layout}, the nearest that it has to {width}x{height}.");
            }

            double? fastest = process.ReadLog(log => log.FastestRate);
            var info = new StreamInfo
            {
                FrameRate = fastest < 0.99 * command.FrameRate.Value ? Ratio.TryParse($"{fastest:0.##}") : command.FrameRate,
                Exposure = command.Shutter,
                PixelAspect = Square,
                IsFullRange = true,
                IsSensorData = Geometry.IsMonoSensor(formatName),
            };
            return new RpicamPipe(input, layout, info, process) { FirstByteAt = firstByteAt, KnowsItsRate = fastest is not null };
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

    private static void AwaitFirstByte(InputStream input, ChildProcess<RpicamLog> process)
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

    private static InputException Stalled(InputStream input, ChildProcess<RpicamLog> process) =>
        new(process.Describe($"stalled: it sent nothing for {input.Timeout.TotalSeconds:0.#} s. Check the camera's cable"));

    private static InputException Ended(ChildProcess<RpicamLog> process, string when) => new(process.DescribeEnd(when));
}
