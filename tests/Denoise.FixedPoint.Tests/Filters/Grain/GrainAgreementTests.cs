using CsCheck;
using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>The fixed-point filters against their references, and against themselves on other lanes and threads.</summary>
public class GrainAgreementTests
{
    private static readonly Gen<FrameLayout> Layouts = Gen.Select(
        Seeded.Pick(1, 2, 5, 17, 40, 131, 300),
        Seeded.Pick(1, 2, 3, 31, 32, 33, 34, 35, 58, 103),
        Seeded.Pick("gray", "gray", "gray10le", "gray16le", "yuv420p", "yuyv422", "rgb24", "rgb48le", "SBGGR12", "SGRBG8"),
        (width, height, format) => new FrameLayout(width, height, PixelFormat.Parse(format)));

    [Fact]
    public void Any_size_format_content_and_setting_agrees()
    {
        var cases =
            Gen.Select(Layouts, Gen.Enum<Pattern>(), Seeded.Pick(0, 0.1, 1, 4, 15, 60, 255), Seeded.Pick(0.5, 1, 1, 4), Gen.Int);
        Seeded.ForAll(cases, 120, drawn =>
        {
            var (layout, pattern, sigma, strength, seed) = drawn;
            Agree("grain", layout, Frames.Make(layout, pattern, seed), new() { ["sigma"] = sigma, ["strength"] = strength });
        });
    }

    [Theory]
    [InlineData("gray")]
    [InlineData("gray16le")]
    [InlineData("rgb48le")]
    [InlineData("SGBRG16")]
    public void Worst_case_frames_do_not_overflow(string format)
    {
        var layout = new FrameLayout(70, 40, PixelFormat.Parse(format));
        foreach (var pattern in Enum.GetValues<Pattern>())
        {
            Agree("grain", layout, Frames.Make(layout, pattern), []);
            Agree("grain", layout, Frames.Make(layout, pattern), new() { ["sigma"] = 0.5 });
        }
    }

    [Theory]
    [InlineData("grain", "gray", "gaussian:sigma=15")]
    [InlineData("grain", "gray", "gaussian:sigma=50")]
    [InlineData("grain", "gray12le", "shot:photons=50")]
    [InlineData("grain", "gray16le", "gaussian:sigma=0.5")]
    [InlineData("grain", "rgb24", "shot:photons=100")]
    [InlineData("grain", "SGRBG8", "shot:photons=100")]
    [InlineData("grain", "nv12", "gaussian:sigma=10")]
    [InlineData("auto", "gray", "gaussian:sigma=15,salt-pepper:density=0.1")]
    [InlineData("auto", "SRGGB10", "gaussian:sigma=8,bit-errors:p=0.001")]
    public void Measured_noise_agrees_on_a_photograph(string name, string format, string noise)
    {
        var layout = new FrameLayout(400, 150, PixelFormat.Parse(format));
        Agree(name, layout, Pictures.Frame(layout, noise, seed: 3), []);
    }

    [Theory]
    [InlineData("rgb24")]
    [InlineData("yuv420p")]
    public void Correlated_colour_noise_agrees(string format)
    {
        var picture = format == "rgb24" ? Scenes.Coffee : Scenes.Coffee.ToYuv420();
        var layout = new FrameLayout(300, 120, PixelFormat.Parse(format));
        var planes = FrameChannels.Blank(layout).Select((blank, i) =>
            new Plane(blank.Width, blank.Height).Map((x, y) => picture.Channels[i][x, y]).WithSmoothNoise(i == 0 ? 30 : 6, i));
        Agree("grain", layout, Scenes.Bytes(layout, planes), []);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void Noise_under_texture_agrees(double sigma) => Assert.All(
        [Scenes.Fur, Scenes.Relief, GrainFieldTests.FineGravel],
        clean => Agree("grain", Frames.LayoutOf(clean), Frames.Bytes(clean.With($"gaussian:sigma={sigma}")), []));

    [Theory]
    [InlineData("fisheye-disc.png")]
    [InlineData("thermal-dots.png")]
    [InlineData("ten-bits.png")]
    [InlineData("unmarked-mosaic.pgm")]
    public void Field_pictures_agree(string name)
    {
        var plane = PlaneFiles.ReadGray(TestData.Bundled($"field/{name}"));
        Agree("grain", Frames.LayoutOf(plane), Frames.Bytes(plane), []);
    }

    [Theory]
    [InlineData(320, 240)]
    [InlineData(1280, 480)]
    public void A_fisheye_disc_in_yuv_agrees(int width, int height)
    {
        var layout = new FrameLayout(width, height, PixelFormat.Parse("yuv420p"));
        Agree("grain", layout, Scenes.Bytes(layout, GrainFieldTests.ColourDisc(width, height)), []);
    }

    [Fact]
    public void Regions_of_unequal_noise_agree()
    {
        var noise = Pictures.Flat(400, 200, 128).With("gaussian:sigma=10");
        var plane = noise.Map((x, y) => 128 + ((noise[x, y] - 128) * (x < 130 ? 0.4 : x < 270 ? 1 : 2.5))).Quantized();
        Agree("grain", Frames.LayoutOf(plane), Frames.Bytes(plane), []);
    }

    [Fact]
    public void A_large_frame_is_measured_in_the_same_sample_of_its_rows()
    {
        var noise = new Plane(1100, 330).Map((x, y) => Pictures.Camera[x % 512, y]).With("shot:photons=100");
        var expected = GrainReference.Measure(ReferencePicture.Gray(noise))[0];
        using var denoiser = new Denoiser(Frames.LayoutOf(noise), Filter.Parse("grain"), new() { Threads = 3 });
        denoiser.Filtered(noise);

        var actual = denoiser.Noise();
        Assert.All(
            actual.Spectrum.Zip(expected.Spectrum).Concat(actual.ByBrightness.Zip(expected.ByBrightness))
                .Append((actual.Sigma, expected.Sigma)),
            pair => Assert.InRange(pair.Item1 / pair.Item2, 0.99, 1.01));
    }

    private static void Agree(string name, FrameLayout layout, byte[] frame, Dictionary<string, double> values)
    {
        var filter = Filter.Parse(name + string.Concat(values.Select(value => $":{value.Key}={value.Value}")));
        byte[] output = Frames.Whole(layout, filter, frame);
        var expectation = ReferenceCatalog.Get(name).Expect(Scenes.Picture(layout, frame), values);
        var agreement = expectation.Judge(Scenes.Picture(layout, output));

        Assert.True(agreement.Faults == 0, $"{filter} on {layout}, within {expectation.Tolerance.Levels}: {agreement}");
        Assert.All(LaneWidths.Supported, lanes =>
            Assert.Equal(output, Frames.Whole(layout, filter, frame, new() { Lanes = lanes, Threads = 3 })));
    }
}
