using Denoise.FixedPoint;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Cameras;

public sealed class RpicamTests : IDisposable
{
    private static readonly string[] SmallVideo = ["--size", "130x40", "-f", "copy"];

    private readonly Dictionary<string, string> _environment = [];
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("pi4", "rpicam-vid", 1344)]
    [InlineData("pi5", "rpicam-vid", 1408)]
    [InlineData("pi4", "libcamera-vid", 1344)]
    public void Video_has_the_size_and_stride_that_the_Pi_chose(string model, string program, int stride)
    {
        var layout = Layout(1296, 96, "yuv420p", stride);
        byte[] frame = Install(program, model, layout);

        var result = Run("out.y4m", "--size", "1297x97", "--framerate", "12.5", "--frames", "8", "-f", "median").Succeeded();

        const string Tags = "W1296 H96 F25:2 Ip A1:1 C420jpeg XCOLORRANGE=FULL";
        Assert.Equal(Y4m(Tags, Enumerable.Repeat(Filtered(layout, frame), 8)), _scratch.Read("out.y4m"));
        Assert.Contains("gives 1296x96", result.Error, StringComparison.Ordinal);
        Assert.False(CameraIsRunning());
    }

    [Theory]
    [InlineData("pi4", "SBGGR10", 224)]
    [InlineData("pi5", "SBGGR16", 256)]
    [InlineData("pi4", "SBGGR10_CSI2P", 128, "--", "--mode", "100:40:10:P")]
    public void Raw_is_read_as_its_log_line_says_and_a_still_takes_one_frame(
        string model, string format, int stride, params string[] more)
    {
        var layout = Layout(100, 40, format, stride);
        byte[] frame = Install("rpicam-raw", model, layout);

        Run("out.pgm", ["--raw", "-f", "copy", .. more]).Succeeded();

        Assert.Equal(FrameChannels.Split(layout.Unpadded(), frame)[0].Samples, Channels(_scratch["out.pgm"])[0]);
        Assert.InRange(_scratch.Read("out.pgm").Length, 8000, 8020);
    }

    [Fact]
    public void Compressed_raw_is_refused_with_the_flag_that_avoids_it()
    {
        Install("rpicam-raw", "pi5", Layout(128, 40, "gray"));

        Run("out.raw", "--raw", "--", "--mode", "100:40:10").Failed(1, "PISP_COMP1", "--mode WIDTH:HEIGHT:BITS:U");

        Assert.False(CameraIsRunning());
    }

    [Fact]
    public void Settings_and_further_arguments_arrive_once_each_and_through_no_shell()
    {
        InstallSmall(frames: 1);

        string[] further = ["-t", "9", "--roi", "$(touch x); a=b", "", "-h"];
        Run("out.y4m", [.. SmallVideo, "--shutter", "2s", "--gain", "1.5", "--", .. further]).Succeeded();

        Assert.Equal(
            "-n|--flush|--camera|0|--codec|yuv420|--width|130|--height|40|--framerate|0.5|--shutter|2000000|--gain|1.5|-o|-"
                + "|-t|9|--roi|$(touch x); a=b||-h",
            string.Join('|', File.ReadAllLines(_scratch["arguments"])));
    }

    [Theory]
    [InlineData(0, "fail", "before its first frame, with exit code 255", "no cameras available")]
    [InlineData(6, "fail", "after frame 6", "no cameras available")]
    [InlineData(6, "tear", "in the middle of frame 7", "terminate called")]
    [InlineData(6, "stall", "stalled", "Device timeout detected")]
    public void A_failure_shows_the_programs_last_words_and_keeps_the_whole_frames(
        int frames, string ending, params string[] words)
    {
        InstallSmall(frames, ending);

        var result = Run("out.yuv", SmallVideo).Failed(1, words);

        Assert.DoesNotContain("fps", result.Error, StringComparison.Ordinal);
        Assert.Equal(frames * 130 * 40 * 3 / 2, File.Exists(_scratch["out.yuv"]) ? _scratch.Read("out.yuv").Length : 0);
        Assert.False(CameraIsRunning());
    }

    [SkippableTheory]
    [InlineData("TERM", 0)]
    [InlineData("KILL", 137)]
    public void Even_a_hung_camera_program_is_never_left_running(string signal, int exitCode)
    {
        Tools.Require("setpriv");
        InstallSmall(frames: 1, "stall");
        using var program = Start("out.yuv", [.. SmallVideo, "--framerate", "0.01"]);
        Cli.WaitUntil(() => File.Exists(_scratch["out.yuv"]), "the first frame is written");

        program.Signal(signal);

        Assert.Equal(exitCode, program.Wait().ExitCode);
        Cli.WaitUntil(() => !CameraIsRunning(), "the camera program is gone");
    }

    [Fact]
    public void Neither_frames_nor_log_lines_allocate()
    {
        InstallSmall(frames: null);

        var stats = Json(Run("out.y4m", "--size", "130x40", "--frames", "60", "--stats", "-").Succeeded().Output);

        Assert.Equal(0, stats.GetProperty("allocatedBytesAfterFirstFrame").GetInt32());
    }

    [Fact]
    public void An_unknown_stride_is_asked_for_and_not_guessed()
    {
        Install("rpicam-vid", "unknown", Layout(130, 40, "yuv420p", 192));

        Run("out.y4m", SmallVideo).Failed(1, "--stride 192", "--stride 256");
        Run("out.y4m", [.. SmallVideo, "--stride", "192", "--frames", "1"]).Succeeded();
    }

    [Fact]
    public void A_missing_program_says_what_to_install()
    {
        _environment["PATH"] = _scratch.Folder;

        Run("out.y4m").Failed(1, "rpicam-vid", "apt install rpicam-apps");
    }

    [Theory]
    [InlineData("--format", "nv12")]
    [InlineData("--", "--codec", "h264")]
    [InlineData("--", "-o", "file")]
    public void What_would_break_the_stream_is_a_usage_error(params string[] arguments) =>
        Run("out.y4m", arguments).Failed(2, "Leave");

    /// <summary>Puts the stand-in on PATH. Returns the frame that it streams, without its padding.</summary>
    private byte[] Install(string program, string model, FrameLayout layout)
    {
        string standIn = Path.Combine(TestData.RepositoryRoot, "tests/EdgeDenoise.Tests/Cameras/rpicam-stand-in.sh");
        File.CreateSymbolicLink(_scratch[program], standIn);
        _environment["PATH"] = $"{_scratch.Folder}:{Environment.GetEnvironmentVariable("PATH")}";
        (_environment["CAMERA_FOLDER"], _environment["CAMERA_MODEL"]) = (_scratch.Folder, model);
        byte[] frame = NoiseFrame(layout);
        _scratch.Write("frame", Padded(layout, frame));
        return frame;
    }

    private void InstallSmall(int? frames, string ending = "exit")
    {
        Install("rpicam-vid", "pi4", Layout(130, 40, "yuv420p", 192));
        (_environment["CAMERA_FRAMES"], _environment["CAMERA_ENDING"]) = ($"{frames}", ending);
    }

    private RunningProgram Start(string output, string[] arguments) =>
        new(Cli.Program, ["denoise", "rpicam:0", _scratch[output], .. arguments], _environment);

    private RunResult Run(string output, params string[] arguments)
    {
        using var program = Start(output, arguments);
        return program.Finish();
    }

    // A zombie, which waits for a parent that may never ask, has no executable any more.
    private bool CameraIsRunning() => Linux.FileStatus.Of($"/proc/{File.ReadAllText(_scratch["pid"]).Trim()}/exe") is not null;
}
