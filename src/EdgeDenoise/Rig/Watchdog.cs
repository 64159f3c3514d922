using EdgeDenoise.Cameras.Rpicam;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Rig;

/// <summary>Feeds systemd's watchdog while the frame loop moves, and lets it starve when the loop hangs.</summary>
internal sealed class Watchdog
{
    private readonly ServiceManager _systemd;
    private readonly CaptureLoop _loop;
    private long _fedAt;

    public Watchdog(ServiceManager systemd, RigSettings rig, CaptureLoop loop)
    {
        (_systemd, _loop) = (systemd, loop);

        // The loop stands still while a camera settles, and the source must get to time out before the watchdog bites.
        const int LongestStartInFrames = 10;
        var frameTime = Inputs.IsPiCamera(rig.Input)
            ? new RpicamCommand(rig.Input, rig.Source).FrameTime
            : TimeSpan.FromSeconds(1 / (rig.Source.FrameRate?.Value ?? 30));
        var longestWait = (rig.Source.Timeout ?? TimeSpan.Zero) + (LongestStartInFrames * frameTime);
        if (2 * longestWait > systemd.Watchdog)
        {
            systemd.SetWatchdog(2 * longestWait);
        }
    }

    public void Tick()
    {
        if (_loop.Progress is var progress && progress != _fedAt)
        {
            _fedAt = progress;
            _systemd.FeedWatchdog();
        }
    }
}
