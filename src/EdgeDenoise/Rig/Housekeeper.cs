using EdgeDenoise.Cameras.Rpicam;
using EdgeDenoise.Linux;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Rig;

/// <summary>
/// Beside the frame loop, tells systemd that the rig is up and how it fares, feeds the watchdog while the loop moves, keeps
/// the noise measured for the alarm, and keeps memory flat.
/// </summary>
internal sealed class Housekeeper : IDisposable
{
    private const int TickMilliseconds = 500, TicksPerStatus = 10;

    // Segments and viewers leave a little garbage. Left alone, the collector waits until it is tens of megabytes.
    private const long GarbageLimit = 1 << 20;

    private readonly ServiceManager _systemd = ServiceManager.FromEnvironment();
    private readonly ManualResetEventSlim _closing = new();
    private readonly Thread _thread;

    public Housekeeper(RigSettings rig, StreamMonitor stream, CaptureLoop loop)
    {
        // The loop stands still through an exposure, and the source must get to time out before the watchdog bites.
        double framePeriod = Inputs.IsPiCamera(rig.Input)
            ? new RpicamCommand(rig.Input, rig.Source).FrameTime.TotalSeconds
            : 1 / (rig.Source.FrameRate?.Value ?? 30);
        var longestWait = rig.Source.Timeout ?? TimeSpan.FromSeconds(10 * framePeriod);
        if (2 * longestWait > _systemd.Watchdog)
        {
            _systemd.SetWatchdog(2 * longestWait);
        }

        _systemd.Ready();
        _thread = Background.Start("housekeeper", () => Run(stream, loop, measuresNoise: rig.Pins?.Alarm is not null));
    }

    public void Dispose()
    {
        _systemd.Stopping();
        _closing.Set();
        _thread.Join();
        _closing.Dispose();
        _systemd.Dispose();
    }

    private void Run(StreamMonitor stream, CaptureLoop loop, bool measuresNoise)
    {
        for (long tick = 1, fedAt = 0, collectedAt = 0; !_closing.Wait(TickMilliseconds); tick++)
        {
            if (loop.Progress is var progress && progress != fedAt)
            {
                fedAt = progress;
                _systemd.FeedWatchdog();
            }

            if (tick % TicksPerStatus == 0)
            {
                string temperature = CpuTemperature.Read() is { } celsius ? $", CPU {celsius:0} °C" : "";
                string drops = stream.CountsDrops ? $", {stream.DroppedFrames} dropped" : "";
                _systemd.Describe(
                    stream.Problem ?? stream.RecordingProblem ?? $"{stream.FramesPerSecond:0.0} fps{drops}{temperature}");
            }

            if (measuresNoise && stream.IsCapturing)
            {
                stream.Sampler.RefreshNoise();
            }

            if (GC.GetTotalAllocatedBytes() - collectedAt > GarbageLimit)
            {
                GC.Collect();
                collectedAt = GC.GetTotalAllocatedBytes();
            }
        }
    }
}
