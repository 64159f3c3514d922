using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Tests.Cameras;

public sealed class JpegCameraTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData(5u, null, null, "yuv422p")]
    [InlineData(5u, 15, null, "yuv422p")]
    [InlineData(30u, null, "mjpeg", "yuv422p")]
    [InlineData(30u, null, null, "yuyv422")]
    [InlineData(5u, 5, null, "yuyv422")]
    [InlineData(5u, 30, "yuyv422", "yuyv422")]
    public void MJPEG_is_used_only_where_the_rate_needs_it(uint plainRate, int? asked, string? format, string delivered)
    {
        var camera = new FakeCamera("YUYV", "MJPG") { Rates = { ["YUYV"] = plainRate, ["MJPG"] = 30 } };
        byte[] jpeg = Jpeg(100);
        Enumerable.Range(0, 20).ToList().ForEach(_ => camera.Shots.Enqueue(new(0, Jpeg: jpeg)));

        using var source = camera.Open(new() { FrameRate = asked is { } rate ? new(rate, 1) : null, FormatName = format });

        Assert.Equal(delivered, source.Layout.Format.Name);
    }

    [SkippableFact]
    public void Cut_off_frames_are_skipped_and_counted_and_an_unplug_comes_after_the_last_good_one()
    {
        var camera = new FakeCamera("MJPG");
        camera.Shots.Enqueue(new(0, Jpeg: Jpeg(10)));
        camera.Shots.Enqueue(new(0, Jpeg: Jpeg(100)[..^3]));
        camera.Shots.Enqueue(new(0, Jpeg: [.. Jpeg(250), 0, 0, 0], Sequence: 5));
        camera.Shots.Enqueue(new(0, Errno: DeviceFile.Gone));
        List<int> shades = [];

        using (var source = camera.Open(new()))
        {
            Samples.AssertRefused<InputException>(() => ReadAll(source), "was unplugged");
            Assert.Equal(
                (1, 2, true, true), (source.BadFrames, source.DroppedFrames, source.Info.IsFullRange, source.Info.IsLive));
        }

        Assert.Equal([10, 250], shades);
        Assert.True(camera.IsClosed);

        void ReadAll(FrameSource source)
        {
            for (var frame = new Frame(source.Layout); frame.ReadFrom(source);)
            {
                shades.Add(frame.Bytes[0]);
            }
        }
    }

    private byte[] Jpeg(byte shade) => File.ReadAllBytes(Ffprobe.Make(
        "-f rawvideo -s 8x4 -pix_fmt yuvj422p -i", _scratch.Write("frame.yuv", Enumerable.Repeat(shade, 64).ToArray()),
        "-q:v", "1", _scratch["frame.jpg"]));
}
