using EdgeDenoise.Cameras.V4l2;
using EdgeDenoise.Rig;
using EdgeDenoise.Tests.Cameras;

namespace EdgeDenoise.Tests.Rig;

public sealed class DoctorTests
{
    [Fact]
    public void It_describes_this_machine_and_fails_only_with_a_problem()
    {
        var result = Cli.Run("doctor");

        Assert.Matches(@"(?s)^Board\n.*vector path +\S.*\nCameras\n.*\nGPIO\n", result.Text);
        Assert.Equal(result.Text.Contains("PROBLEM", StringComparison.Ordinal) ? 1 : 0, result.ExitCode);
    }

    [Fact]
    public void Each_problem_comes_with_its_fix()
    {
        using var report = new StringWriter();
        var doctor = new Doctor(report);
        Dictionary<string, FakeCamera> cameras = new()
        {
            ["/dev/video0"] = new("MJPG", "YUYV") { Rates = { ["YUYV"] = 5, ["MJPG"] = 30 } },
            ["/dev/video1"] = new("UVCH") { Abilities = V4l2Abilities.Streaming },
            ["/dev/video2"] = new("H264"),
        };

        doctor.ExamineCameras([.. cameras.Keys], path => new V4l2Device(path, cameras[path]));
        doctor.ExaminePins([new(0, "pinctrl-rp1", 54)], library: null, isPi: true);

        Assert.Matches(
            @"(?s)/dev/video0 .*\(uvcvideo\)\n +yuyv422: 8x4 at 5 fps\n +mjpeg: 8x4 at 30 fps\n" +
            @".*PROBLEM +/dev/video2 offers only H264.*ffmpeg " +
            @".*not cameras +/dev/video1\n" +
            @".*pinctrl-rp1, 54 lines \(the header\).*PROBLEM +Pins need libgpiod.*apt install",
            report.ToString());
        Assert.Equal(2, doctor.Problems);
        Assert.All(cameras.Values, camera => Assert.True(camera.IsClosed));
    }
}
