using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

public sealed class HeaderlessTests : IDisposable
{
    private const string Imx219 = "real/imx219_1920x1080_SBGGR10_CSI2P_stride2400.raw";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_format_is_filtered_as_the_library_filters_it_and_loses_its_padding()
    {
        foreach (var format in PixelFormat.All)
        {
            var layout = new FrameLayout(37, 11, format, stride: 384);
            byte[][] frames = [NoiseFrame(layout, seed: 1), NoiseFrame(layout, seed: 2)];
            string input = _scratch.Write("in", [.. frames.SelectMany(frame => Padded(layout, frame))]);

            Convert(input, _scratch["out.raw"], Settings(layout), "median");

            Assert.Equal(frames.SelectMany(frame => Filtered(layout, frame)), _scratch.Read("out.raw"));
        }
    }

    [Fact]
    public void A_padded_camera_pipe_becomes_Y4M()
    {
        var layout = Layout(1296, 972, "yuv420p", stride: 1344);
        byte[][] frames = [NoiseFrame(layout, seed: 1), NoiseFrame(layout, seed: 2)];

        var result = Cli.Pipe(
            [.. frames.SelectMany(frame => Padded(layout, frame))], ["denoise", "-", "-", "-f", "median", .. Describe(layout)]);

        Assert.Equal(
            Y4m("W1296 H972 F30:1 Ip C420jpeg", frames.Select(frame => Filtered(layout, frame))), result.Succeeded().Output);
        Assert.Empty(result.Error);
    }

    [Fact]
    public void A_padded_file_whose_length_fits_both_strides_gets_one_warning()
    {
        // 27 frames with a stride of 1344 are as long as 28 with none.
        byte[] row = Noise(1344, seed: 1);
        string file = _scratch.Write("padded.raw", [.. Enumerable.Repeat(row, 27 * 16).SelectMany(bytes => bytes)]);

        var result = Cli.Run("denoise", file, "-", "--size", "1296x16", "--format", "gray", "-f", "wiener").Succeeded();

        Assert.Single(result.Error.Split('\n'), line => line.Contains("--stride 1344", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(4056, 3040, "yuv420p", null, 18_677_760, "--stride 4096")]
    [InlineData(1296, 972, "yuv420p", null, 3 * 1408 * 972 * 3 / 2, "--stride 1408")]
    [InlineData(1296, 972, "yuv420p", 1408, 1344 * 972 * 3 / 2, "--stride 1344")]
    [InlineData(4056, 3040, "SBGGR12_CSI2P", null, 6112 * 3040, "--stride 6112")]
    [InlineData(100, 10, "gray", 128, 1000, "leave out --stride")]
    [InlineData(100, 10, "gray", null, 1070, "--stride 107")]
    [InlineData(100, 10, "gray", null, 999, "check --size")]
    public void A_length_that_does_not_fit_names_the_likely_stride(
        int width, int height, string format, int? stride, int length, string hint)
    {
        using (var file = File.Create(_scratch["in"]))
        {
            file.SetLength(length);
        }

        var settings = new SourceSettings { Size = (width, height), FormatName = format, Stride = stride };
        AssertRefused<InputException>(() => Convert(_scratch["in"], _scratch["out.raw"], settings), hint);
    }

    [Fact]
    public void A_padded_pipe_without_its_stride_is_recognised_from_the_picture()
    {
        var photograph = Inputs.FirstFrame(TestData.Bundled("public/coffee.png"));
        var layout = photograph.Layout;
        var padded = Layout(layout.Width, layout.Height, "gray", StrideHint.RoundUp(layout.Width, 64));
        string[] arguments = ["denoise", "-", "-", "--frames", "1", "-f", "copy", .. Describe(layout)];

        string warning = Cli.Pipe(Padded(padded, photograph.Bytes), arguments).Succeeded().Error;

        Assert.Contains($"--stride {padded.Stride}", warning, StringComparison.Ordinal);
        Assert.Empty(Cli.Pipe(photograph.Bytes, arguments).Succeeded().Error);
    }

    [Fact]
    public void Left_justified_samples_are_pointed_out() => Assert.Contains(
        "--format SRGGB16",
        Cli.Pipe([0, 0x40, 0, 0x80], "denoise", "-", "-", "--size", "2x1", "--format", "srggb12", "-f", "copy").Error,
        StringComparison.Ordinal);

    [Fact]
    public void Pixels_that_look_like_a_header_are_still_pixels()
    {
        byte[] frame = Bytes("P5 1 1 255\nA");

        Convert(_scratch.Write("in", frame), _scratch["out.raw"], Settings(Layout(6, 2, "gray")));

        Assert.Equal(frame, _scratch.Read("out.raw"));
    }

    [SkippableTheory]
    [InlineData("out.pgm")]
    [InlineData("out.png")]
    [InlineData("out.tiff")]
    [InlineData("out.y4m")]
    public void A_real_packed_frame_keeps_its_native_values(string output)
    {
        byte[] packed = File.ReadAllBytes(TestData.External(Imx219));
        var expected = Enumerable.Range(0, 1920 * 1080)
            .Select(i => (ushort)((packed[(i / 4 * 5) + (i % 4)] << 2) | ((packed[(i / 4 * 5) + 4] >> (i % 4 * 2)) & 3)));

        Convert(TestData.External(Imx219), _scratch[output], Settings(Layout(1920, 1080, "SBGGR10_CSI2P")));

        Assert.True(Channels(_scratch[output])[0].AsSpan().SequenceEqual([.. expected]));
    }

    [SkippableFact]
    public void Filtering_a_real_mosaic_never_mixes_its_colours()
    {
        var settings = Settings(Layout(1920, 1080, "SBGGR10_CSI2P"));
        ushort[] before = Channels(Convert(TestData.External(Imx219), _scratch["before.pgm"], settings))[0];
        ushort[] after = Channels(Convert(TestData.External(Imx219), _scratch["after.pgm"], settings, "median"))[0];

        for (int at = (2 * 1920) + 2; at < 1078 * 1920; at += 97)
        {
            var sameColour = Enumerable.Range(0, 9).Select(i => before[at + (((i / 3) - 1) * 2 * 1920) + (((i % 3) - 1) * 2)]);
            Assert.True(at % 1920 is < 2 or >= 1918 || sameColour.Order().ElementAt(4) == after[at]);
        }
    }
}
