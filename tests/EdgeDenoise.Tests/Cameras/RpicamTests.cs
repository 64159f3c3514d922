using Denoise.FixedPoint;
using EdgeDenoise.Cameras.Rpicam;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Cameras;

public sealed class RpicamTests : IDisposable
{
    private const string SmallSensor = "100:40:10:60";

    private static readonly string[] SmallVideo = ["--size", "130x40", "-f", "copy"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("pi4", "rpicam", 1296, 1344)]
    [InlineData("pi5", "rpicam", 1296, 1408)]
    [InlineData("pi4", "libcamera", 1296, 1344)]
    [InlineData("pi5", "rpicam", 320, 640)]
    [InlineData("pi5", "rpicam", 338, 384)]
    [InlineData("pi4", "rpicam", 320, 320)]
    public void Video_has_the_size_and_stride_that_the_Pi_chose(string model, string prefix, int width, int stride)
    {
        var camera = new StandInCamera(_scratch, model, "4056:3040:12:30", prefix);
        var layout = Layout(width, 96, "yuv420p", stride);
        byte[] frame = camera.Show(layout);

        // To a pipe, because a file's header would get a lower rate if a busy machine dropped a frame.
        var result = camera.Run("-", "--size", $"{width + 1}x97", "--fps", "22.5", "--frames", "8", "-f", "median");

        string tags = $"W{width} H96 F45:2 Ip A1:1 C420jpeg XCOLORRANGE=FULL";
        Assert.Contains($"gives {width}x96", result.Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(Y4m(tags, Enumerable.Repeat(Filtered(layout, frame), 8)), result.Output);
        Assert.False(camera.IsRunning);
    }

    [SkippableTheory]
    [InlineData("pi4", "SBGGR10", 224, 1023)]
    [InlineData("pi5", "SBGGR16", 256, 65472)]
    [InlineData("pi4", "SBGGR10_CSI2P", 128, 1023, "--", "--mode", "100:40:10:P")]
    public void Raw_is_read_as_its_log_says_and_a_still_takes_one_frame(
        string model, string format, int stride, int white, params string[] more)
    {
        var camera = new StandInCamera(_scratch, model, SmallSensor);
        var layout = new FrameLayout(100, 40, PixelFormat.Parse(format).WithMaxValue(white), stride);
        byte[] frame = camera.Show(layout);

        camera.Run("out.pgm", ["--raw", "-f", "copy", .. more]).Succeeded();

        Assert.Equal(FrameChannels.Split(layout.Unpadded(), frame)[0].Samples, Channels(_scratch["out.pgm"])[0]);
        Assert.Equal(white, Inputs.FirstFrame(_scratch["out.pgm"]).Layout.Format.MaxValue);
        Assert.InRange(_scratch.Read("out.pgm").Length, 8000, 8020);
    }

    [SkippableTheory]
    [InlineData(null, "1332x990", "SBGGR10")]
    [InlineData(null, "2028x1080", "SBGGR12")]
    [InlineData("100:40:10:60,100:40:12:60,100:40:8:60", "100x40", "SBGGR12")]
    [InlineData("100:40:10:60,100:40:12:60,100:40:8:60", "100x40", "SBGGR10", "--bits", "10")]
    public void Raw_has_the_size_asked_for_at_its_greatest_depth(string? modes, string size, string format, params string[] more)
    {
        var result = new StandInCamera(_scratch, modes: modes)
            .Run("out.raw", ["--raw", "--size", size, "--frames", "1", "-f", "copy", "--stats", "-", .. more]);

        var stats = Json(result.Succeeded().Output);
        Assert.Equal(
            $"{size} {format}", $"{stats.GetProperty("width")}x{stats.GetProperty("height")} {stats.GetProperty("format")}");
    }

    [SkippableFact]
    public void Compressed_raw_is_refused_with_the_flag_that_avoids_it()
    {
        var camera = new StandInCamera(_scratch, "pi5", SmallSensor);

        camera.Run("out.raw", "--raw", "--", "--mode", "100:40:10").Failed(1, "PISP_COMP1", "--mode WIDTH:HEIGHT:BITS:U");

        Assert.False(camera.IsRunning);
    }

    [SkippableFact]
    public void Settings_and_further_arguments_arrive_once_each_and_through_no_shell()
    {
        var camera = new StandInCamera(_scratch).Ending(frames: 1);

        string[] further = ["-t", "9", "--roi", "$(touch x); a=b", "", "-h"];
        camera.Run("out.y4m", [.. SmallVideo, "--shutter", "0.1s", "--gain", "1.5", "--", .. further]).Succeeded();

        Assert.Equal(
            "-n|--flush|--camera|0|--codec|yuv420|--width|130|--height|40|--framerate|10|--shutter|100000|--gain|1.5|-o|-"
                + "|-t|9|--roi|$(touch x); a=b||-h",
            camera.Arguments);
    }

    [SkippableTheory]
    [InlineData("--shutter", "100ms", "--fps", "25")]
    [InlineData("--shutter", "100ms", "--", "--framerate", "25")]
    [InlineData("--", "--framerate=25", "--shutter", "0.1sec")]
    public void The_shutter_wins_over_the_frame_rate_with_a_warning_that_names_both(params string[] arguments)
    {
        var camera = new StandInCamera(_scratch).Ending(frames: 1);

        var result = camera.Run("-", [.. SmallVideo, .. arguments]).Succeeded();

        Assert.Equal("0.100", camera.Exposure);
        Assert.Contains("warning: A frame rate of 25 would cut the shutter of 0.1 s", result.Error, StringComparison.Ordinal);
        Assert.StartsWith("YUV4MPEG2 W130 H40 F10:1 ", result.Text, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_rate_that_the_mode_cannot_reach_is_recorded_as_it_is()
    {
        var camera = new StandInCamera(_scratch, modes: "4056:3040:12:3").Ending(frames: 5);

        var result = camera.Run("out.y4m", [.. SmallVideo, "--fps", "30"]).Succeeded();

        using var recording = Inputs.Open(_scratch["out.y4m"], new());
        Assert.Contains("gives 3 frames a second in this mode, not 30", result.Error, StringComparison.Ordinal);
        Assert.Equal(3, recording.Info.FrameRate!.Value.Value);
        Assert.Equal(5, recording.FrameCount);
    }

    [Theory]
    [InlineData(null, 2002)]
    [InlineData(4.0, 1402)]
    public void A_timeout_is_on_top_of_the_exposures(double? gain, int secondsAtTheStart)
    {
        var command = new RpicamCommand(
            "rpicam:0", new() { Shutter = TimeSpan.FromSeconds(200), Gain = gain, Timeout = TimeSpan.FromSeconds(2) });

        Assert.Equal((secondsAtTheStart, 202), (command.FirstFrameTimeout.TotalSeconds, command.FrameTimeout.TotalSeconds));
    }

    [SkippableTheory]
    [InlineData(
        "about 7 minutes, because the camera settles for 7 frames first. To start at once, add --gain and", "--shutter", "50s")]
    [InlineData("about 100 s\n", "--shutter", "100s", "--gain", "2", "--raw")]
    public void A_long_exposure_says_how_long_it_takes_and_outlasts_the_timeout(string note, params string[] arguments)
    {
        // Even so the first frame comes after the timeout, and a slow machine only makes it later.
        var camera = new StandInCamera(_scratch, modes: SmallSensor) { Variables = { ["CAMERA_SPEED"] = "200" } };

        var result = camera.Run("out.pgm", [.. SmallVideo, "--timeout", "0.2", .. arguments]).Succeeded();

        Assert.Contains($"the first frame will take {note}", result.Error, StringComparison.Ordinal);
        Assert.Equal(arguments.Contains("--raw"), camera.Arguments.Contains("--awbgains", StringComparison.Ordinal));
    }

    [SkippableTheory]
    [InlineData("\"$0\" denoise rpicam:0 - --size 1280x720 \"$@\"", false)]
    [InlineData(
        "rpicam-vid --width 1280 --height 720 | \"$0\" denoise - - --size 1280x720 --format yuv420p --live \"$@\"", false)]
    [InlineData("rpicam-vid --width 1280 --height 720 | \"$0\" denoise - - --size 1280x720 --format yuv420p \"$@\"", true)]
    public void Behind_a_slow_output_only_a_pipe_that_is_not_drained_tears(string line, bool tears)
    {
        const int Frames = 10;
        string[] options = ["--to", "raw", "-f", "copy", "--frames", $"{Frames}", "--stats", _scratch["stats.json"]];
        var camera = new StandInCamera(_scratch) { Variables = { ["CAMERA_PATIENCE"] = tears ? "0" : "60" } };
        using var program = new RunningProgram("/bin/sh", ["-c", line, Cli.Program, .. options], camera.Variables);
        byte[] frame = new byte[1280 * 720 * 3 / 2];
        List<int> whole = [];

        // Nothing is read until then, so a camera that waits for our output tears however patient it is.
        Cli.WaitUntil(() => camera.HasTorn || camera.FramesSent >= 3 * Frames, "the camera has torn a frame or run ahead");
        for (int i = 0; i < Frames; i++)
        {
            program.Output.ReadExactly(frame);
            whole.AddRange(frame.AsSpan().ContainsAnyExcept(frame[0]) ? [] : [frame[0]]);
        }

        program.Finish().Succeeded();
        Assert.Equal(tears, whole.Count < Frames);
        int dropped = Json(_scratch.Read("stats.json")).GetProperty("droppedFrames").GetInt32();
        Assert.InRange(dropped, tears ? 0 : Frames, tears ? 0 : int.MaxValue);
    }

    [SkippableTheory]
    [InlineData(0, "fail", "before its first frame, with exit code 255", "no cameras available")]
    [InlineData(6, "fail", "after frame 6", "no cameras available")]
    [InlineData(6, "crash", "in the middle of frame 7", "terminate called")]
    [InlineData(6, "stall", "stalled", "Device timeout detected")]
    public void A_failure_shows_the_programs_last_words_and_keeps_the_whole_frames(
        int frames, string ending, params string[] words)
    {
        var camera = new StandInCamera(_scratch).Ending(frames, ending);

        var result = camera.Run("out.yuv", [.. SmallVideo, "--", "--info-text", "#%frame (30.00 fps)"]).Failed(1, words);

        Assert.DoesNotContain("fps", result.Error, StringComparison.Ordinal);
        Assert.Equal(frames * 130 * 40 * 3 / 2, File.Exists(_scratch["out.yuv"]) ? _scratch.Read("out.yuv").Length : 0);
        Assert.False(camera.IsRunning);
    }

    [SkippableTheory]
    [InlineData("TERM", 0)]
    [InlineData("KILL", 137)]
    public void Even_a_hung_camera_program_is_never_left_running(string signal, int exitCode)
    {
        Tools.Require("setpriv");
        var camera = new StandInCamera(_scratch).Ending(frames: 1, "stall");
        using var program = camera.Start("out.yuv", [.. SmallVideo, "--timeout", "500"]);
        Cli.WaitUntil(() => File.Exists(_scratch["out.yuv"]), "the first frame is written");

        program.Signal(signal);

        Assert.Equal(exitCode, program.Wait().ExitCode);
        Cli.WaitUntil(() => !camera.IsRunning, "the camera program is gone");
    }

    [SkippableFact]
    public void Neither_frames_nor_log_lines_allocate()
    {
        // Wide enough that a few frames fill a pipe which nobody drains.
        string[] chatter = ["--", "--info-text", $"#%frame {new string('x', 30_000)}"];

        var result = new StandInCamera(_scratch)
            .Run("out.y4m", ["--size", "130x40", "--frames", "60", "--stats", "-", .. chatter]);

        Assert.Equal(0, Json(result.Succeeded().Output).GetProperty("allocatedBytesAfterFirstFrame").GetInt32());
    }

    [SkippableFact]
    public void An_unknown_stride_is_asked_for_and_not_guessed()
    {
        var camera = new StandInCamera(_scratch, "unknown");

        camera.Run("out.y4m", SmallVideo).Failed(1, "--stride 192", "--stride 256");
        camera.Run("out.y4m", [.. SmallVideo, "--stride", "192", "--frames", "1"]).Succeeded();
    }

    [SkippableFact]
    public void The_first_recipe_records_every_frame_as_H264_until_Ctrl_C()
    {
        Tools.Require("ffmpeg");
        var camera = new StandInCamera(_scratch, modes: "4056:3040:12:10");
        using var program = camera.Start("night.mp4", "--stats", "-");
        Cli.WaitUntil(() => File.Exists(_scratch["night.mp4"]), "the recording has begun");

        program.Signal("INT");

        var result = program.Wait().Succeeded();
        var video = Ffprobe.Video(_scratch["night.mp4"]);
        Assert.Equal("h264 640 480 pc smpte170m", video.Of("codec_name", "width", "height", "color_range", "color_space"));
        Assert.Equal(Json(result.Output).GetProperty("frames").GetInt32(), Ffprobe.Frames(_scratch["night.mp4"]));
    }

    [Fact]
    public void A_missing_program_says_what_to_install()
    {
        using var program = new RunningProgram(Cli.Program, ["denoise", "rpicam:0", "-"], new() { ["PATH"] = _scratch.Folder });

        program.Finish().Failed(1, "rpicam-vid", "apt install rpicam-apps");
    }

    [Theory]
    [InlineData("--format", "nv12")]
    [InlineData("--", "--codec", "h264")]
    [InlineData("--", "-o", "file")]
    public void What_would_break_the_stream_is_a_usage_error(params string[] arguments) =>
        Cli.Run(["denoise", "rpicam:0", "-", .. arguments]).Failed(2, "Leave");
}
