using EdgeDenoise.Linux;
using EdgeDenoise.Monitoring;

namespace EdgeDenoise.Rig;

/// <summary>The line that <c>systemctl status</c> shows: the problem, or else the frame rate and the temperature.</summary>
internal sealed class StatusLine(ServiceManager systemd, StreamMonitor stream)
{
    private const int TicksPerLine = 10;

    private long _ticks;

    public void Tick()
    {
        if (++_ticks % TicksPerLine == 0)
        {
            string temperature = CpuTemperature.Read() is { } celsius ? $", CPU {celsius:0} °C" : "";
            systemd.Describe(
                stream.AnyProblem ?? $"{stream.FramesPerSecond:0.0} fps, {stream.DroppedFrames} dropped{temperature}");
        }
    }
}
