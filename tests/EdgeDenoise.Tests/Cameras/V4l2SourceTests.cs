using Denoise.FixedPoint;
using EdgeDenoise.Cameras.V4l2;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Rig.Recording;
using Shot = EdgeDenoise.Tests.Cameras.FakeCamera.Shot;

namespace EdgeDenoise.Tests.Cameras;

public sealed class V4l2SourceTests
{
    private const int BytesWithoutLastPadding = (3 * FakeCamera.Stride) + FakeCamera.Width;

    [Fact]
    public void Damaged_short_and_empty_frames_are_skipped_and_counted()
    {
        using var source = Showing(
            new(1), new(2, HasError: true), new(3, BytesWithoutLastPadding - 1), new(4, Bytes: 0),
            new(5, BytesWithoutLastPadding));

        Assert.Equal([1, 5], Levels(source, 2));
        Assert.Equal((3, 0), (source.BadFrames, source.DroppedFrames));
    }

    [Theory]
    [InlineData(7u, 8u, 0)]
    [InlineData(7u, 11u, 3)]
    [InlineData(7u, 7u, 0)]
    [InlineData(700u, 0u, 0)]
    [InlineData(uint.MaxValue, 1u, 1)]
    public void A_gap_in_the_sequence_counts_as_drops(uint first, uint second, int dropped)
    {
        using var source = Showing(new(1, Sequence: first), new(2, Sequence: second));

        Assert.Equal([1, 2], Levels(source, 2));
        Assert.Equal(dropped, source.DroppedFrames);
    }

    [Fact]
    public void Old_frames_give_way_to_the_newest_good_one_and_fresh_frames_do_not()
    {
        using var source = Showing(
            new(1, IsOld: true), new(2, IsOld: true), new(3), new(4), new(5, IsOld: true), new(6, HasError: true));

        Assert.Equal([3, 4, 5], Levels(source, 3));
        Assert.Equal((2, 1), (source.DroppedFrames, source.BadFrames));
    }

    [Fact]
    public void A_multi_planar_frame_starts_at_its_data_offset()
    {
        var mode = new V4l2Format
        {
            Width = FakeCamera.Width,
            Height = FakeCamera.Height,
            FourCc = V4l2Formats.FourCc("GREY"),
            PlaneCount = 1,
        };
        mode.Planes[0].Stride = FakeCamera.Stride;
        var camera = new FakeCamera("GREY")
        {
            Abilities = V4l2Abilities.MultiPlanarCapture | V4l2Abilities.Streaming,
            Mode = mode,
        };
        camera.Shots.Enqueue(new(8, BytesWithoutLastPadding - 1, DataOffset: 24));
        camera.Shots.Enqueue(new(9, DataOffset: 24));
        using var source = camera.Open();

        Assert.Equal([9], Levels(source, 1));
    }

    [Theory]
    [InlineData(false, 0, "sent no frame for 0.2 s")]
    [InlineData(true, 0, "sent only damaged frames")]
    [InlineData(true, DeviceFile.Gone, "was unplugged")]
    [InlineData(true, 5, "Input/output error")]
    public void A_camera_that_fails_gives_an_error_and_never_its_last_frame_again(bool sends, int errno, string message)
    {
        using var source = Showing([new(1), .. sends ? [new Shot(2, HasError: true, Errno: errno)] : Array.Empty<Shot>()]);
        Assert.Equal([1], Levels(source, 1));

        Assert.Contains(message, Assert.Throws<InputException>(() => source.NextFrame()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_stop_ends_the_wait_for_a_frame()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        using var source = new FakeCamera("GREY").Open(new() { Timeout = TimeSpan.FromMinutes(3) }, stop.Token);

        Assert.False(source.NextFrame());
    }

    [Theory]
    [InlineData("unicam", "pBAA", "edgedenoise denoise rpicam:0")]
    [InlineData("rp1-cfe", "YUYV", "edgedenoise denoise rpicam:0")]
    [InlineData("uvcvideo", "HEVC H264", "only HEVC, H264, which must be decoded first.\nUse: ffmpeg -f v4l2 -i /dev/video7 ")]
    [InlineData("bcm2835-isp", "YUYV", "(Fake[2J) is not a camera")]
    public void A_device_that_cannot_work_is_closed_with_the_way_that_does(string driver, string formats, string message)
    {
        var camera = new FakeCamera(formats.Split(' ')) { Driver = driver };

        Assert.Contains(message, Assert.Throws<InputException>(() => camera.Open()).Message, StringComparison.Ordinal);
        Assert.True(camera.IsClosed);
    }

    [Theory]
    [InlineData("GREY YUYV", null, "gray", 0)]
    [InlineData("MJPG GREY YUYV", null, "yuyv422", 1)]
    [InlineData("YUYV BA81", "sbggr8", "SBGGR8", 1)]
    [InlineData("YUYV pgAA", "SGRBG10_CSI2P", "SGRBG10_CSI2P", 1)]
    public void The_format_is_the_one_asked_for_or_else_the_current_one_or_else_the_best(
        string offered, string? asked, string expected, int timesSet)
    {
        var camera = new FakeCamera(offered.Split(' '));

        using var source = camera.Open(new() { FormatName = asked });

        Assert.Equal(
            new FrameLayout(FakeCamera.Width, FakeCamera.Height, PixelFormat.Parse(expected), FakeCamera.Stride), source.Layout);
        Assert.Equal(timesSet, camera.FormatsSet);
    }

    [Fact]
    public void A_format_that_the_driver_swaps_for_another_is_refused()
    {
        var camera = new FakeCamera("YUYV", "pRAA") { IsStubborn = true };

        var error = Assert.Throws<InputException>(() => camera.Open(new() { FormatName = "SRGGB10_CSI2P" }));

        Assert.Contains("asked for pRAA and chose YUYV", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(4u, 7u, 0u, 't', true)]
    [InlineData(9u, 8u, 0u, 'b', false)]
    [InlineData(1u, 8u, 1u, 'p', true)]
    [InlineData(1u, 7u, 2u, 'p', false)]
    public void Fields_and_range_are_the_drivers(uint field, uint colorSpace, uint quantization, char order, bool fullRange)
    {
        var camera = new FakeCamera("YUYV");
        camera.Mode = camera.Mode with { Field = (V4l2Field)field, ColorSpace = colorSpace, Quantization = quantization };

        using var source = camera.Open();

        Assert.Equal(
            (order, order != 'p', fullRange), (source.Info.FieldOrder, source.Layout.Interlaced, source.Info.IsFullRange));
    }

    [Fact]
    public void A_stride_shorter_than_a_row_is_refused()
    {
        var camera = new FakeCamera("RGB3");

        Assert.Contains("cannot be right", Assert.Throws<InputException>(() => camera.Open()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Frames_drops_and_errors_allocate_nothing()
    {
        using var source = Showing(
            [.. Enumerable.Range(0, 900).Select(i => new Shot(1, HasError: i % 5 == 0, IsOld: i % 7 == 0))]);
        using var pump = new FramePump(source, Filter.Parse("median"), threads: 1);
        using var sink = new FanOutSink(source.Layout);
        long before = 0;

        while (pump.Frames < 500 && pump.TryPumpFrame(sink))
        {
            before = pump.Frames == 20 ? GC.GetAllocatedBytesForCurrentThread() : before;
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_missing_device_is_named() =>
        Cli.Run("denoise", "/dev/video250", "-").Failed(1, "There is no /dev/video250", "edgedenoise doctor");

    private static FrameSource Showing(params Shot[] shots)
    {
        var camera = new FakeCamera("GREY");
        Array.ForEach(shots, camera.Shots.Enqueue);
        return camera.Open();
    }

    // Padding is white, so a frame that took any in has two levels.
    private static int[] Levels(FrameSource source, int frames) => [.. Enumerable.Range(0, frames).Select(_ =>
    {
        var frame = new Frame(source.Layout);
        Assert.True(frame.ReadFrom(source));
        return Assert.Single(frame.Bytes.Distinct());
    })];
}
