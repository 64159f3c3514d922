using EdgeDenoise.Cameras.Live;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Cameras.Rpicam;

/// <summary>Opens a Pi's ribbon-cable camera, and tells the user what the camera program would not.</summary>
internal static class PiCamera
{
    // One interval is a rough measure on a busy board. The modes that fall short of 30 frames a second do so by more than the
    // first factor, and on Raspberry Pi's cameras all have over 4 megapixels. A smaller mode has to give stronger evidence.
    private const double ClearlySlower = 1.3, FarSlower = 2.5, LargeModePixels = 4e6;

    public static FrameSource Open(string name, SourceSettings settings, CancellationToken stop)
    {
        var command = new RpicamCommand(name, settings);
        if (command.Warning is { } warning)
        {
            Messages.WarnOnce(warning);
        }

        _ = command.FindProgram();
        AnnounceLongWait(command);
        var drain = new Drain(
            token => RpicamPipe.Open(name, command, settings, token), stop, pipe => ((RpicamPipe)pipe).FirstByteAt);
        var pipe = (RpicamPipe)drain.Source;
        var rate = pipe.KnowsItsRate ? pipe.Info.FrameRate!.Value : MeasuredRate(drain, command, pipe.SensorPixels);
        if (rate != command.FrameRate)
        {
            Messages.WarnOnce(
                $"{name} gives {rate.Value:0.##} frames a second in this mode, not {command.FrameRate.Value:0.##}.");
        }

        return new DrainedSource(drain, rate);
    }

    /// <summary>The rate that was asked for, unless the first two frames show that the camera is slower.</summary>
    public static Ratio MeasuredRate(Drain drain, RpicamCommand command, long? sensorPixels)
    {
        bool mayBeSlower = command.FrameTime.TotalSeconds < 0.5;
        double slower = sensorPixels < LargeModePixels ? FarSlower : ClearlySlower;
        return mayBeSlower && drain.WaitForFirstInterval() is { } interval && interval > slower * command.FrameTime
            ? Ratio.TryParse($"{1 / interval.TotalSeconds:G2}") ?? command.FrameRate
            : command.FrameRate;
    }

    private static void AnnounceLongWait(RpicamCommand command)
    {
        var wait = command.FirstFrame * command.FrameTime;
        if (wait.TotalSeconds < 3 && command.FrameTime.TotalSeconds < 1)
        {
            return;
        }

        string[] missing =
        [
            .. command.Shutter is null ? ["--shutter"] : (string[])[],
            .. command.HasFixedGain ? (string[])[] : ["--gain"],
            .. command.HasFixedBalance ? (string[])[] : ["'-- --awbgains RED,BLUE'"],
        ];
        string time = wait.TotalMinutes < 2 ? $"{wait.TotalSeconds:0.#} s" : $"{wait.TotalMinutes:0} minutes";
        Messages.NoteOnce($"the first frame will take about {time}" + (missing is [] ? "" : ", because the camera settles for "
            + $"{command.FirstFrame - 1} frames first. To start at once, add {string.Join(" and ", missing)}."));
    }
}
