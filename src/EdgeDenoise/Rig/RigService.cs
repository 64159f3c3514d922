using System.Runtime.InteropServices;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Preview;
using EdgeDenoise.Rig.Pins;
using EdgeDenoise.Rig.Recording;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Rig;

/// <summary>Puts a rig together from its settings and runs it. Only the camera may be missing at the start.</summary>
internal static class RigService
{
    private const PosixSignal UserSignal1 = (PosixSignal)10;

    public static void Run(RigSettings rig, CancellationToken stop)
    {
        RigCheck.RequireTools(rig);
        var stream = new StreamMonitor(rig.Input, rig.Filter?.ToString() ?? "")
        {
            Streams = [.. rig.Streams.Select(settings => new SinkHealth($"streaming to {settings.Output}"))],
        };
        using var videoFolder = rig.Record is { } record
            ? new BudgetFolder(record.Folder, record.BudgetBytes, Segment.Endings)
            : null;

        // The one before the last may still have been on its way to the disk.
        videoFolder?.Files().TakeLast(2).ToList().ForEach(Segment.Repair);

        using var snapshots = rig.Snapshots is null ? null : new SnapshotWriter(rig.Snapshots, stream);
        videoFolder?.YieldsTo = snapshots?.Folder;
        using var snapshotSignal = PosixSignalRegistration.Create(UserSignal1, signal =>
        {
            signal.Cancel = true;
            snapshots?.Request();
        });
        using var pins = rig.Pins is null ? null : PinPanel.Open(rig.Pins, stream, () => snapshots?.Request());
        using var preview = rig.Preview is null ? null : new PreviewServer(rig.Preview, stream);
        var loop = new CaptureLoop(rig, stream, new RigSinks(rig, stream, videoFolder));
        Supervise(loop, rig, stream, stop);
        Messages.Note($"stopped after {stream.Frames} frames, with {stream.DroppedFrames} dropped, {stream.BadFrames} bad " +
            $"and {stream.Interruptions} interruptions");
    }

    private static void Supervise(CaptureLoop loop, RigSettings rig, StreamMonitor stream, CancellationToken stop)
    {
        using var systemd = ServiceManager.FromEnvironment();
        var watchdog = new Watchdog(systemd, rig, loop);
        systemd.Ready();
        using var housekeeper = new Housekeeper(
            watchdog.Tick, new StatusLine(systemd, stream).Tick, MeasureForAlarm, new GarbageLimit().Tick);
        try
        {
            loop.Run(stop);
        }
        finally
        {
            systemd.Stopping();
        }

        void MeasureForAlarm()
        {
            if (rig.Pins?.Alarm is not null && stream.IsCapturing)
            {
                stream.Sampler.RefreshNoise();
            }
        }
    }
}
