using System.Globalization;
using System.Text.Json;

namespace HardwareInLoop;

[Collection(nameof(OnTheBoard))]
public sealed class CaptureTests(Board board)
{
    [SkippableTheory]
    [InlineData(Vivid.Looped, "GREY", "gray", 0)]
    [InlineData(Vivid.Looped, "GREY", "gray", 704)]
    [InlineData(Vivid.Looped, "YUYV", "yuyv422", 1344)]
    [InlineData(Vivid.Looped, "NV12", "nv12", 704)]
    [InlineData(Vivid.Looped, "YU12", "yuv420p", 768)]
    [InlineData(Vivid.Looped, "RGGB", "SRGGB8", 0)]
    [InlineData(Vivid.Looped, "RG10", "SRGGB10", 1344)]
    [InlineData(Vivid.MultiPlanar, "NV12", "nv12", 704)]
    [InlineData(Vivid.MultiPlanar, "NM12", "nv12", 704)]
    [InlineData(Vivid.MultiPlanar, "YM12", "yuv420p", 0)]
    public void A_known_noisy_frame_comes_through_the_kernel_as_the_reference_filters_it(
        string camera, string fourCc, string format, int stride)
    {
        var frame = new TestFrame(fourCc, "gaussian:sigma=15,salt-pepper:density=0.05");
        using var sender = new Vivid(board).Show(camera, frame);
        string capture =
            $"./edgedenoise denoise {camera} got.raw --frames 1 --format {format}{(stride > 0 ? $" --stride {stride}" : "")}";

        board.Run($"{capture} -f median");
        frame.AssertFilteredTo(board.Read("got.raw"), "median");
        board.Run($"{capture} -f wiener:sigma=15");
        frame.AssertFilteredTo(board.Read("got.raw"), "wiener", new() { ["sigma"] = 15 });

        // The driver's own word that this was the format, and that its rows were padded.
        Assert.Matches(
            $@"(?s)'{fourCc}'.*Bytes per Line *: {(stride > 0 ? stride : Vivid.LoopWidth)}\b",
            board.Run($"v4l2-ctl -d {camera} -V"));
    }

    [SkippableFact]
    public void Capture_allocates_nothing_after_its_first_frame()
    {
        _ = new Vivid(board);

        board.Run(
            $"./edgedenoise denoise {Vivid.Webcam} /dev/null --size 320x180 --fps 30 --frames 40 --threads 2 --stats stats.json");

        Assert.Equal((40, 0), (Statistic("frames"), Statistic("allocatedBytesAfterFirstFrame")));
    }

    [SkippableFact]
    public void A_slow_sink_costs_whole_frames_which_are_counted()
    {
        _ = new Vivid(board);

        string bytes = board.Run($$"""
            ./edgedenoise denoise {{Vivid.Webcam}} - --to raw -f copy --size 640x360 --format yuyv422 --fps 30 --frames 10 \
              --stats stats.json | { dd bs=1 count=1 2>/dev/null; sleep 2; cat; } | wc -c
            """);

        Assert.Equal(10 * 640 * 360 * 2, long.Parse(bytes, CultureInfo.InvariantCulture));
        Assert.InRange(Statistic("droppedFrames"), 30, long.MaxValue);
    }

    [SkippableTheory]
    [InlineData($"{Vivid.Webcam} --format SRGGB10_CSI2P", "does not offer SRGGB10_CSI2P. It has yuv420p, yuyv422")]
    [InlineData("/dev/video50", "is not a camera")]
    [InlineData("/dev/video63", "There is no /dev/video63")]
    public void What_a_device_cannot_do_is_refused_by_name(string input, string message)
    {
        _ = new Vivid(board);

        Assert.Contains(message, board.Fail($"./edgedenoise denoise {input} /dev/null"), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_camera_that_another_program_has_is_said_to_be_in_use()
    {
        _ = new Vivid(board);
        using var rig = new RunningRig(board, $$""" "source": { "input": "{{Vivid.Webcam}}", "size": "320x180" } """);
        rig.WaitForMoreFrames(1);

        Assert.Contains("is in use", board.Fail($"./edgedenoise denoise {Vivid.Webcam} /dev/null"), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_ribbon_cable_camera_delivers_frames()
    {
        Skip.IfNot(board.Require().Succeeds("rpicam-vid --list-cameras 2>&1 | grep -q '^0 :'"), "Needs a real Pi with a camera.");

        board.Run("./edgedenoise denoise rpicam:0 /dev/null --size 1296x972 --frames 10 --stats stats.json");

        Assert.Equal((10, 1296), (Statistic("frames"), Statistic("width")));
    }

    private long Statistic(string name) => JsonElement.Parse(board.Read("stats.json")).GetProperty(name).GetInt64();
}
