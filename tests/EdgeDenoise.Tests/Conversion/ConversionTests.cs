using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Conversion;

public sealed class ConversionTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("nv12", "420jpeg")]
    [InlineData("nv21", "420jpeg")]
    [InlineData("yuyv422", "422")]
    [InlineData("uyvy422", "422")]
    [InlineData("R10_CSI2P", "mono10")]
    [InlineData("SGRBG12_CSI2P", "mono12")]
    [InlineData("SGRBG14", "mono16")]
    [InlineData("yuv422p10le", "422p10")]
    public void Camera_formats_become_Y4M_with_the_same_samples(string format, string chroma)
    {
        var layout = Layout(35, 7, format);
        byte[] frame = NoiseFrame(layout);

        Convert(_scratch.Write("in", frame), _scratch["out.y4m"], Settings(layout));

        Assert.EndsWith($" C{chroma}", File.ReadLines(_scratch["out.y4m"]).First(), StringComparison.Ordinal);
        Assert.Equal(FrameChannels.Split(layout, frame).Select(channel => channel.Samples), Channels(_scratch["out.y4m"]));
    }

    [Theory]
    [InlineData("bgr24", "out.ppm", 3)]
    [InlineData("bgr0", "out.png", 3)]
    [InlineData("argb", "out.png", 4)]
    [InlineData("bgra64le", "out.tiff", 4)]
    [InlineData("bgra64le", "out.pam", 4)]
    [InlineData("rgba", "out.ppm", 3)]
    [InlineData("ya8", "out.png", 2)]
    [InlineData("ya16le", "out.tiff", 2)]
    [InlineData("R12", "out.png", 1)]
    [InlineData("uyvy422", "out.pgm", 1)]
    public void Stills_keep_the_channels_that_they_can_hold(string format, string output, int channels)
    {
        var layout = Layout(9, 5, format);
        byte[] frame = NoiseFrame(layout);

        Convert(_scratch.Write("in", frame), _scratch[output], Settings(layout) with { FormatName = format });

        Assert.Equal(
            FrameChannels.Split(layout, frame).Take(channels).Select(channel => channel.Samples), Channels(_scratch[output]));
    }

    [Theory]
    [InlineData("P2 3 1 31 0 10 31", "out.png", null, 0, 82, 255)]
    [InlineData("P2 3 1 1023 0 100 1023", "out.png", null, 0, 6406, 65535)]
    [InlineData("P2 3 1 1023 0 100 1023", "out.png", "RGGB", 0, 100, 1023)]
    [InlineData("P2 3 1 1000 0 500 1000", "out.y4m", null, 0, 512, 1023)]
    public void White_stays_white_but_a_mosaic_keeps_its_counts(string input, string output, string? bayer, params int[] expected)
    {
        Convert(_scratch.Write("in", input), _scratch[output], new SourceSettings { BayerOrder = bayer });

        Assert.Equal(expected, Channels(_scratch[output])[0].Select(sample => (int)sample));
    }

    [Theory]
    [InlineData("LIMITED", 16, 128, 128, 0, 0, 0)]
    [InlineData("LIMITED", 235, 128, 128, 255, 255, 255)]
    [InlineData("LIMITED", 81, 90, 240, 254, 0, 0)]
    [InlineData("FULL", 16, 128, 128, 16, 16, 16)]
    [InlineData("FULL", 29, 255, 107, 0, 0, 254)]
    public void YUV_becomes_RGB_by_BT601_in_its_own_range(string range, byte y, byte u, byte v, byte red, byte green, byte blue)
    {
        Convert(_scratch.Write("in", Y4m($"W1 H1 XCOLORRANGE={range}", [y, u, v])), _scratch["out.png"]);

        Assert.Equal([red, green, blue], Inputs.FirstFrame(_scratch["out.png"]).Bytes);
    }

    [Fact]
    public void A_grey_still_is_filtered_as_a_mosaic_when_told()
    {
        byte[] mosaic = Pgm(8, 8, [.. Enumerable.Range(0, 64).Select(i => (byte)((i % 2 * 50) + (i / 8 % 2 * 120)))]);

        Assert.Equal(mosaic, Cli.Pipe(mosaic, "denoise", "-", "-", "-f", "median", "--bayer", "gbrg").Succeeded().Output);
        Assert.NotEqual(mosaic, Cli.Pipe(mosaic, "denoise", "-", "-", "-f", "median").Succeeded().Output);
    }

    [Fact]
    public void An_escaped_space_is_no_frame_number()
    {
        Convert(_scratch.Write("in", Y4m("W3 H2 Cmono", [Noise(6, seed: 1)])), _scratch["my%20d.png"]);

        Assert.Equal(["in", "my%20d.png"], _scratch.Names);
    }

    [Fact]
    public void Video_goes_to_numbered_stills()
    {
        byte[][] frames = [Noise(6, seed: 1), Noise(6, seed: 2)];

        Convert(_scratch.Write("in", Y4m("W3 H2 Cmono", frames)), _scratch["50%done/frame-%05d.png"]);

        string[] files = [.. Directory.GetFiles(_scratch["50%done"]).Order(StringComparer.Ordinal)];
        Assert.Equal(["frame-00001.png", "frame-00002.png"], files.Select(Path.GetFileName));
        Assert.Equal(frames, files.Select(file => Inputs.FirstFrame(file).Bytes));
    }

    [Theory]
    [InlineData("P6 1 1 255\nABC", "out.y4m", null, "--to pnm")]
    [InlineData("P6 1 1 255\nABC", "out.pgm", null, ".ppm")]
    [InlineData("P6 1 1 255\nABC", "out.ppm", "RGGB", "--bayer")]
    [InlineData("YUV4MPEG2 W1 H1 Cmono\nFRAME\nAFRAME\nB", "out.png", null, "frame-%05d.png")]
    public void A_conversion_that_is_not_offered_says_what_is(string input, string output, string? bayer, string advice)
    {
        var settings = new SourceSettings { BayerOrder = bayer };

        AssertRefused<UsageException>(() => Convert(_scratch.Write("in", input), _scratch[output], settings), advice);
        Assert.Equal(["in"], _scratch.Names);
    }

    [Fact]
    public void Cutting_16_bits_to_8_is_never_silent() => Assert.Contains(
        "8 bits",
        Cli.Pipe(Bytes("P2 1 1 65535 9"), "denoise", "-", _scratch["out.jpg"]).Succeeded().Error,
        StringComparison.Ordinal);
}
