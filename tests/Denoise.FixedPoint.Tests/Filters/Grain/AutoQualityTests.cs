using Denoise.Reference;
using Xunit.Abstractions;

namespace Denoise.FixedPoint.Tests;

/// <summary>
/// The figures of docs/results.md, from the fixed-point filter with no settings. Run with a detailed logger to see them.
/// </summary>
public class AutoQualityTests(ITestOutputHelper output)
{
    // A picture that comes back unchanged has no finite PSNR.
    private const double Perfect = 60;

    [Theory]
    [InlineData("gaussian:sigma=5", 38.6)]
    [InlineData("gaussian:sigma=10", 34.5)]
    [InlineData("gaussian:sigma=15", 32.65)]
    [InlineData("gaussian:sigma=25", 30.1)]
    [InlineData("gaussian:sigma=50", 26.8)]
    [InlineData("shot:photons=100", 31.4)]
    [InlineData("salt-pepper:density=0.1", 41)]
    [InlineData("salt-pepper:density=0.5", 33)]
    [InlineData("salt-pepper:density=0.9", 25)]
    [InlineData("impulse:density=0.2", 33.5)]
    [InlineData("bit-errors:p=0.001", 44)]
    [InlineData("gaussian:sigma=15,salt-pepper:density=0.1", 31.54)]
    [InlineData("gaussian:sigma=0", 57)]
    public void Noise_of_every_kind_is_removed_blind(string noise, double least) =>
        AtLeast(least, noise, Pictures.Public.Select(clean => Metrics.Psnr(clean.With(noise).Through("auto"), clean)));

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Diagonal_stripes_lose_their_noise_too(int lean)
    {
        var clean = new Plane(256, 256).Map((x, y) => 128 + (40 * Math.Sin((x + (lean * y)) * 0.9)));
        var noisy = clean.With("gaussian:sigma=15");
        AtLeast(29.4, "diagonal stripes", [Metrics.Psnr(noisy.Through("grain:sigma=15"), clean)]);
    }

    [SkippableFact]
    public void Clean_scans_are_not_harmed() => AtLeast(
        57,
        "clean scans",
        Directory.GetFiles(TestData.External("classic")).Order().Select(PlaneFiles.ReadGray)
            .Select(clean => Metrics.Psnr(clean.Through("auto"), clean)));

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Faint_noise_is_not_traded_for_detail(double sigma) =>
        Assert.All([.. Pictures.Public, Scenes.Fur, Scenes.Relief], clean => NoWorse(clean, sigma));

    [SkippableTheory]
    [InlineData("classic/baboon512.pgm")]
    [InlineData("classic/barbara512.pgm")]
    [InlineData("formats/pnm/house.l.pgm")]
    public void Texture_all_over_is_kept(string name)
    {
        var clean = PlaneFiles.ReadGray(TestData.External(name));
        Assert.All([0, 2, 3, 5], sigma => NoWorse(clean, sigma));
    }

    [Theory]
    [InlineData(959, 39.1)]
    [InlineData(120, 50.5)]
    public void Shot_noise_above_a_black_level_is_removed(int white, double least) => AtLeast(
        least,
        $"raw up to {white}",
        Pictures.Public.Select(photograph =>
        {
            var light = new Plane(photograph.Width, photograph.Height, 1023)
                .Map((x, y) => white * Math.Pow(photograph[x, y] / 255, 2.2)).Quantized();
            var noisy = light.With("shot:photons=700");
            var raw = noisy.Map((x, y) => 64 + noisy[x, y]).With("gaussian:sigma=0.5", seed: 2);
            return Metrics.Psnr(raw.Through("grain"), light.Map((x, y) => 64 + light[x, y]));
        }));

    [SkippableTheory]
    [InlineData("rgb24", 37.41)]
    [InlineData("yuv420p", 40.5)]
    public void Real_camera_noise_is_removed(string format, double least)
    {
        var shots = Directory.GetFiles(TestData.External("real"), "*_real.png").Order();
        var truths = Directory.GetFiles(TestData.External("real"), "*_mean.png").Order();
        AtLeast(least, format, shots.Zip(truths, (shot, truth) => Metrics.Psnr(Read(shot).Through("auto", format), Read(truth))));

        ReferencePicture Read(string path) => format == "rgb24" ? PlaneFiles.Read(path) : PlaneFiles.Read(path).ToYuv420();
    }

    [Fact]
    public void Colour_gains_from_being_filtered_together_and_keeps_its_balance()
    {
        var noisy = NoiseChain.Parse("gaussian:sigma=15").Apply(Scenes.Coffee, seed: 1);
        var together = noisy.Through("auto");
        double apart = Metrics.Psnr(noisy.MapChannels(channel => channel.Through("auto")), Scenes.Coffee);

        AtLeast(apart + 1, $"colour, {apart:F2} apart", [Metrics.Psnr(together, Scenes.Coffee)]);

        // Clipping has already shifted the dark blues. The filter may undo that, but not add to it.
        Assert.All([0, 1, 2], channel => Assert.InRange(Shift(together, channel), 0, Math.Max(Shift(noisy, channel), 0.25)));

        static double Shift(ReferencePicture picture, int channel) =>
            Math.Abs(picture.Channels[channel].Samples.Mean() - Scenes.Coffee.Channels[channel].Samples.Mean());
    }

    [Fact]
    public void Correlated_noise_needs_its_spectrum_measured()
    {
        Plane clean = Pictures.Public[1], noisy = clean.WithSmoothNoise(24);
        double asWhite = Metrics.Psnr(noisy.Through("grain:sigma=9"), clean);
        AtLeast(asWhite + 1, $"correlated, {asWhite:F2} as white", [Metrics.Psnr(noisy.Through("auto"), clean)]);
    }

    [Fact]
    public void Noise_that_is_only_blurred_is_not_taken_for_more_than_it_reads()
    {
        double[] weights = [0.3, 0.8, 0.3, 0.8, 2.2, 0.8, 0.3, 0.8, 0.3];
        var white = Pictures.Flat(512, 512, 128).With("gaussian:sigma=3");
        var noise = white.Map((x, y) => white.Window(x, y).Zip(weights, (sample, weight) => (sample - 128) * weight).Sum());
        AtLeast(33.2, "blurred noise", Pictures.Public.Select(
            clean => Metrics.Psnr(clean.Map((x, y) => clean[x, y] + noise[x, y]).Quantized().Through("auto"), clean)));
    }

    [Theory]
    [InlineData("SRGGB12", 0)]
    [InlineData("SGRBG12", 1)]
    public void A_mosaic_gains_from_being_filtered_as_a_whole(string format, int left)
    {
        var clean =
            Scenes.Coffee.Channels[0].Map((x, y) => Scenes.Coffee.Channels[((x + left) % 2) + (y % 2)][x, y]).Deepened(4095);
        var noisy = clean.With("gaussian:sigma=15");
        double apart =
            Metrics.Psnr(ReferencePicture.FromMosaic(noisy).MapChannels(site => site.Through("auto")).ToMosaic(), clean);
        AtLeast(apart + 1, $"mosaic, {apart:F2} apart", [Metrics.Psnr(noisy.Through(Filter.Parse("auto"), format), clean)]);
    }

    [SkippableFact]
    public void No_clean_photograph_is_smeared() => Assert.All(
        Directory.GetFiles(TestData.External("train"), "*.png").Select(PlaneFiles.Read),
        clean => Assert.InRange(Metrics.Psnr(clean.Through("auto"), clean), 35, double.PositiveInfinity));

    [Fact]
    public void A_clean_drawing_is_left_alone()
    {
        var drawing = new Plane(320, 200)
            .Map((x, y) => y < 100 ? 40 + (((x / 10) + (y / 7)) % 2 * 150) : double.Hypot(x - 160, y - 150) < 40 ? 200 : x / 2);
        Assert.Equal(drawing.Samples, drawing.Through("grain").Samples);
    }

    [Fact]
    public void Stars_keep_their_light()
    {
        Plane noisy = Pictures.Stars(), restored = noisy.Through("auto");
        Assert.InRange(Light(restored) / Light(noisy), 0.97, 1.01);
        Assert.InRange(Sky(restored) / Sky(noisy), 0, 0.4);

        static IEnumerable<double[]> Windows(Plane plane, int offset) =>
            Enumerable.Range(0, 200).Select(i => plane.Window((i % 20 * 24) + offset, (i / 20 * 24) + offset));
        static double Light(Plane plane) => Windows(plane, 12).Sum(window => window.Sum() - (9 * 256));
        static double Sky(Plane plane) => Math.Sqrt(Windows(plane, 2).SelectMany(window => window).ToArray().Variance());
    }

    [Fact]
    public void Noise_far_below_one_8_bit_level_is_removed_at_16_bits()
    {
        var ramp = new Plane(256, 128, 65_535).Map((x, y) => 40_000 + (3 * x) + y);
        Assert.InRange(Math.Sqrt(Metrics.Mse(ramp.With("gaussian:sigma=0.05").Through("auto"), ramp)), 0, 0.25 * 0.05 * 257);
    }

    [Fact]
    public void Black_stays_black_although_its_noise_was_clipped()
    {
        var clean = new Plane(256, 128).Map((x, _) => x < 128 ? 0 : 128);
        var restored = clean.With("gaussian:sigma=20").Through("grain");
        Assert.InRange(new Plane(100, 128).Map((x, y) => restored[x, y]).Samples.Mean(), 0, 2);
    }

    [Fact]
    public void Borders_and_the_rows_below_a_strong_edge_are_as_smooth_as_the_rest()
    {
        var clean = new Plane(512, 200).Map((_, y) => y < 101 ? 225 : 30);
        var restored = clean.With("gaussian:sigma=6").Through("grain");
        double[] rows = [.. Enumerable.Range(0, 200).Select(y => Error(Enumerable.Range(0, 512).Select(x => (x, y))))];

        Assert.All(rows[..92].Concat(rows[112..]), error => Assert.InRange(error, 0, 2));
        Assert.All([0, 511], x => Assert.InRange(Error(Enumerable.Range(0, 90).Select(y => (x, y))), 0, 2));

        double Error(IEnumerable<(int X, int Y)> line) =>
            Math.Sqrt(line.Average(at => Math.Pow(restored[at.X, at.Y] - clean[at.X, at.Y], 2)));
    }

    [Fact]
    public void More_strength_removes_more_and_none_changes_nothing()
    {
        var noisy = Pictures.Camera.With("gaussian:sigma=15");
        double[] removed =
            [.. ((double[])[0, 0.5, 1, 2]).Select(strength => Metrics.Mse(noisy.Through($"auto:strength={strength}"), noisy))];

        Assert.Equal(0, removed[0]);
        Assert.All(removed.Zip(removed[1..]), pair => Assert.True(pair.Second > pair.First + 10));
    }

    /// <summary>Without noise, any change is for the worse, so there it must be too small to see.</summary>
    private static void NoWorse(Plane clean, double sigma)
    {
        var noisy = clean.With($"gaussian:sigma={sigma}");
        double before = sigma == 0 ? 48 : Metrics.Psnr(noisy, clean) - 0.1;
        Assert.InRange(Metrics.Psnr(noisy.Through("auto"), clean), before, double.PositiveInfinity);
    }

    private void AtLeast(double least, string name, IEnumerable<double> decibels)
    {
        double[] each = [.. decibels.Select(psnr => Math.Min(psnr, Perfect))];
        output.WriteLine($"{name}: {each.Mean():F2} dB ({string.Join(" ", each.Select(psnr => $"{psnr:F1}"))})");
        Assert.InRange(each.Mean(), least, Perfect);
    }
}
