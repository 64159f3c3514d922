using Denoise.Reference;
using Xunit.Abstractions;

namespace Denoise.FixedPoint.Tests;

public class GrainEstimatorTests(ITestOutputHelper output)
{
    private static readonly Plane Scene = Pictures.Public[3];

    [Theory]
    [InlineData(10, "")]
    [InlineData(20, "")]
    [InlineData(30, "")]
    [InlineData(15, ",salt-pepper:density=0.1")]
    [InlineData(15, ",impulse:density=0.05")]
    public void Sigma_is_within_a_tenth(double sigma, string impulses)
    {
        double[] readings = [.. Pictures.Public.Select(clean => clean.With($"gaussian:sigma={sigma}{impulses}").Noise().Sigma)];
        output.WriteLine($"{sigma}{impulses}: {readings.Mean():F2} ({readings.Min():F2} to {readings.Max():F2})");

        // Repairing impulses also takes the tails off the grain, most where it is clipped, so there the mean counts.
        Assert.All(impulses.Length == 0 ? readings : [readings.Mean()], reading => Assert.InRange(reading / sigma, 0.9, 1.1));
    }

    [Fact]
    public void Texture_overlays_and_dead_columns_are_not_noise()
    {
        var noisy = HalfTextured(textured: 128, plain: 128).With("gaussian:sigma=8");
        Assert.InRange(noisy.Map((x, y) => x >= 448 ? 0 : y < 64 ? 90 : noisy[x, y]).Noise().Sigma, 7.2, 8.8);
    }

    [Fact]
    public void Shot_noise_is_read_at_each_brightness()
    {
        var noise = new Plane(512, 512).Map((x, _) => x / 2.0).With("shot:photons=400").Noise();
        Assert.All(Enumerable.Range(2, 6).Select(GrainNoise.ZoneCentre), share =>
            Assert.InRange(noise.Sigma * noise.FactorAt(255 * share) / (255 * Math.Sqrt(share / 400)), 0.85, 1.2));
    }

    [Theory]
    [InlineData(110, 150)]
    [InlineData(150, 110)]
    public void A_brightness_that_holds_only_texture_is_not_read_as_noisy(int plain, int textured)
    {
        var noise = HalfTextured(textured, plain).With("gaussian:sigma=4").Noise();
        Assert.All(noise.ByBrightness, factor => Assert.InRange(noise.Sigma * factor, 3.6, 6));
    }

    // This halftone alone fills the finest band as white noise of σ 13 would.
    [Fact]
    public void A_halftone_over_texture_is_not_read_as_white_noise() =>
        Assert.InRange(Scenes.Fur.Map((x, y) => Scenes.Fur[x, y] + ((x + y) % 2 * 8)).Noise().Sigma, 0, 13 / 2.0);

    [Fact]
    public void Correlated_noise_is_read_in_full_although_its_finest_band_is_nearly_empty()
    {
        var noise = Pictures.Flat(256, 256, 128).WithSmoothNoise(24).Noise();
        Assert.InRange(noise.Spectrum[0], 0, 2.5);
        Assert.InRange(noise.Sigma, 0.9 * 9, 1.1 * 9);
    }

    [Fact]
    public void A_frame_that_is_all_clipped_still_has_noise() =>
        Assert.InRange(Pictures.Flat(128, 128, 0).With("gaussian:sigma=20").Noise().Sigma, 10, 14);

    [Theory]
    [InlineData(5, 25)]
    [InlineData(25, 5)]
    [InlineData(0, 12)]
    public void One_frame_after_a_gain_change_the_result_is_that_of_a_fresh_start(double before, double after)
    {
        using var denoiser = new Denoiser(Frames.LayoutOf(Scene), Filter.Parse("auto"));
        double[] sigmas = [before, before, after];
        Array.ForEach(sigmas, sigma => denoiser.Filtered(Scene.With($"gaussian:sigma={sigma}")));

        var next = Scene.With($"gaussian:sigma={after}", seed: 2);
        Assert.Equal(Metrics.Psnr(next.Through("auto"), Scene), Metrics.Psnr(denoiser.Filtered(next), Scene), tolerance: 0.1);
    }

    [Fact]
    public void A_slow_drift_is_followed()
    {
        using var denoiser = new Denoiser(Frames.LayoutOf(Scene), Filter.Parse("grain"));
        for (int frame = 0; frame <= 12; frame++)
        {
            denoiser.Filtered(Scene.With($"gaussian:sigma={Math.Min(15 + frame, 20)}", frame));
        }

        Assert.InRange(denoiser.Noise().Sigma / Scene.With("gaussian:sigma=20").Noise().Sigma, 0.97, 1.03);
    }

    [Theory]
    [InlineData(2.6)]
    [InlineData(15)]
    public void Steady_noise_does_not_flicker(double sigma)
    {
        using var denoiser = new Denoiser(Frames.LayoutOf(Scene), Filter.Parse("auto"));
        var frames = Enumerable.Range(0, 16)
            .Select(frame => denoiser.Filtered(Scene.With($"gaussian:sigma={sigma}", frame)))
            .Select(result => (Psnr: Metrics.Psnr(result, Scene), denoiser.Noise().Sigma))
            .ToArray();

        Assert.All(frames.Zip(frames[1..]), pair =>
        {
            Assert.InRange(pair.Second.Sigma / pair.First.Sigma, 0.99, 1.01);
            Assert.Equal(pair.First.Psnr, pair.Second.Psnr, tolerance: 0.2);
        });
    }

    [Fact]
    public void A_streamed_first_frame_is_measured_in_its_top_rows_and_nothing_is_left_from_before()
    {
        var noisy = Scene.With("gaussian:sigma=15");
        using Denoiser fresh = new(Frames.LayoutOf(Scene), Filter.Parse("grain"));
        using Denoiser reused = new(fresh.Layout, Filter.Parse("grain"));
        reused.Filtered(Scene.With("gaussian:sigma=5"));
        reused.Reset();

        byte[] streamed = Frames.Push(fresh, Frames.Bytes(noisy), () => 7);
        Assert.Equal(streamed, Frames.Push(reused, Frames.Bytes(noisy), () => 7));
        double surveyed = Metrics.Psnr(noisy.Through("grain"), Scene);
        Assert.Equal(surveyed, Metrics.Psnr(Frames.Planes(fresh.Layout, streamed)[0], Scene), tolerance: 0.3);
    }

    /// <summary>Gravel on the left, and nothing on the right. White noise would not do for texture: it is noise.</summary>
    private static Plane HalfTextured(int textured, int plain)
    {
        var gravel = PlaneFiles.ReadGray(TestData.Bundled("field/gravel.png"));
        double mean = gravel.Samples.Mean();
        return new Plane(512, 256).Map((x, y) => x < 256 ? textured + gravel[x, y] - mean : plain).Quantized();
    }
}
