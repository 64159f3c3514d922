using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

public class PixelFormatTests
{
    public static TheoryData<string> Formats => [.. PixelFormat.All.Select(format => format.Name)];

    // The run is repeated so that vector code and the scalar tail both meet it.
    [Theory]
    [InlineData("R10_CSI2P", 4, new byte[] { 0x12, 0x34, 0x56, 0xFF, 0b11_10_01_00 }, "Y 72 209 346 1023")]
    [InlineData("SRGGB12_CSI2P", 2, new byte[] { 0xAB, 0x12, 0x3C }, "M 2748 291")]
    [InlineData("gray16le", 1, new byte[] { 1, 2 }, "Y 513")]
    [InlineData("yuyv422", 2, new byte[] { 1, 2, 3, 4 }, "Y 1 3|U 2|V 4")]
    [InlineData("UYVY", 2, new byte[] { 1, 2, 3, 4 }, "Y 2 4|U 1|V 3")]
    [InlineData("RGB888", 1, new byte[] { 1, 2, 3 }, "R 3|G 2|B 1")]
    [InlineData("argb", 1, new byte[] { 1, 2, 3, 4 }, "R 2|G 3|B 4|A 1")]
    [InlineData("rgb48le", 1, new byte[] { 1, 0, 0, 1, 2, 2 }, "R 1|G 256|B 514")]
    public void Known_bytes_unpack_to_known_samples_and_pack_back(string format, int pixels, byte[] run, string samples)
    {
        const int Runs = 37;
        var layout = new FrameLayout(pixels * Runs, 1, PixelFormat.Parse(format));
        byte[] row = [.. Enumerable.Repeat(run, Runs).SelectMany(bytes => bytes)];
        var channels = FrameChannels.Split(layout, row);
        Assert.Equal(
            samples.Split('|').Select(channel => channel[0] + string.Concat(Enumerable.Repeat(channel[1..], Runs))),
            channels.Select(channel => $"{channel.Name} {string.Join(' ', channel.Samples)}"));
        Assert.Equal(row, FrameChannels.Merge(layout, channels));
    }

    [Theory]
    [InlineData("nv12", 5, 6)]
    [InlineData("nv21", 6, 5)]
    public void Semi_planar_chroma_is_in_the_order_of_its_name(string format, int u, int v)
    {
        var channels = FrameChannels.Split(new FrameLayout(2, 2, PixelFormat.Parse(format)), [1, 2, 3, 4, 5, 6]);
        Assert.Equal((u, v), (channels[1].Samples[0], channels[2].Samples[0]));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Each_channel_and_field_is_filtered_alone_and_alpha_not_at_all(string name)
    {
        foreach (var (width, height, interlaced) in new[] { (1, 1, false), (2, 3, true), (71, 7, false), (150, 10, true) })
        {
            var layout = new FrameLayout(width, height, PixelFormat.Parse(name)) { Interlaced = interlaced };
            byte[] frame = Frames.Make(layout, Pattern.Uniform);
            Plane[] input = Frames.Planes(layout, frame);
            Plane[] output = Frames.Planes(layout, Frames.Whole(layout, Filter.Median(), frame));
            int across = layout.Format.Model == ColorModel.Bayer ? 2 : 1, down = interlaced ? 2 * across : across;
            for (int i = 0; i < input.Length; i++)
            {
                bool isAlpha = layout.Format.HasAlpha && i == input.Length - 1;
                Assert.Equal((isAlpha ? input[i] : NaiveMedian(input[i], across, down)).Samples, output[i].Samples);
            }
        }
    }

    [SkippableFact]
    public void A_real_IMX219_frame_unpacks_to_known_answers()
    {
        byte[] frame = File.ReadAllBytes(TestData.External("real/imx219_1920x1080_SBGGR10_CSI2P_stride2400.raw"));
        ushort[] samples =
            FrameChannels.Split(new FrameLayout(1920, 1080, PixelFormat.Parse("SBGGR10_CSI2P"), 2400), frame)[0].Samples;
        Assert.Equal([116, 159, 103, 132, 115, 141, 105, 146], samples[..8]);
        Assert.Equal(670_414_942, samples.Select((sample, i) => (long)sample * (1 + (i % 4))).Sum());
    }

    [Theory]
    [InlineData(1296, 972, "YUV420", 1344, 1_959_552)]
    [InlineData(4056, 3040, "yuv420p", 4096, 18_677_760)]
    [InlineData(5, 3, "yuv420p", 0, 27)]
    [InlineData(5, 3, "nv12", 0, 27)]
    [InlineData(640, 480, "NV12", 704, 506_880)]
    [InlineData(3, 1, "yuyv422", 0, 8)]
    [InlineData(1920, 1080, "sbggr10_csi2p", 0, 2_592_000)]
    [InlineData(4, 2, "yuv422p10le", 0, 32)]
    public void A_frame_has_the_size_that_cameras_and_ffmpeg_give_it(
        int width, int height, string format, int stride, long bytes) =>
        Assert.Equal(bytes, new FrameLayout(width, height, PixelFormat.Parse(format), stride).FrameBytes);

    [Theory]
    [InlineData(0, 1, 0, "limits")]
    [InlineData(1, -1, 0, "limits")]
    [InlineData(FrameLayout.MaxWidth + 1, 1, 0, "limits")]
    [InlineData(1, FrameLayout.MaxHeight + 1, 0, "limits")]
    [InlineData(100, 1, 199, "from 200")]
    [InlineData(100, 1, int.MaxValue, "from 200")]
    public void An_impossible_layout_is_refused(int width, int height, int stride, string reason) => Assert.Contains(
        reason,
        Assert.Throws<ArgumentException>(() => new FrameLayout(width, height, PixelFormat.Gray16, stride)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void An_unknown_format_lists_the_known() =>
        Assert.Contains(
            "nv12", Assert.Throws<FormatException>(() => PixelFormat.Parse("mjpeg")).Message, StringComparison.Ordinal);

    private static Plane NaiveMedian(Plane plane, int across, int down) => plane.Map((x, y) =>
    {
        static int[] Near(int at, int step, int size) => [at >= step ? at - step : at, at, at + step < size ? at + step : at];
        return Near(y, down, plane.Height).SelectMany(v => Near(x, across, plane.Width).Select(u => plane[u, v])).Order()
            .ElementAt(4);
    });
}
