using Denoise.Reference;
using Xunit.Abstractions;

namespace Denoise.FixedPoint.Tests;

/// <summary>What <c>video</c> keeps of things that change, and what it leaves behind them.</summary>
public class VideoChangeTests(ITestOutputHelper output)
{
    private const int Sigma = 8, Settled = 20;

    [Theory]
    [InlineData(16, 2, 0)]
    [InlineData(16, 0, 2)]
    [InlineData(16, 6, 3)]
    [InlineData(32, 3, 0)]
    [InlineData(24, 1, 0)]
    public void A_mover_of_two_sigma_keeps_its_contrast_and_leaves_no_trail(int side, int right, int down)
    {
        const int Last = Settled + 12;
        bool Covers(int t, int x, int y) =>
            t >= Settled && y >= 9 + (down * (t - Settled)) && y < 9 + (down * (t - Settled)) + side
            && x % 128 >= 5 + (right * (t - Settled)) && x % 128 < 5 + (right * (t - Settled)) + side;

        var scene = Clips.Face.Exposed(0.5, 50);
        var with = Clips.Of(Last + 1, t => scene.Map((x, y) => scene[x, y] + (Covers(t, x, y) ? 2 * Sigma : 0)));
        Plane seen = Filtered(with)[Last], without = Filtered(Clips.Of(Last + 1, _ => scene))[Last];
        double Contrast(Func<int, int, bool> region) =>
            seen.MeanWhere(region, (x, y) => seen[x, y] - without[x, y]) / (2 * Sigma);

        AssertKept(
            Contrast((x, y) => Covers(Last, x, y)),
            Contrast((x, y) => !Covers(Last, x, y) && Enumerable.Range(Last - 8, 8).Any(t => Covers(t, x, y))));
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 5)]
    public void A_meteor_keeps_its_contrast_and_is_gone_in_the_next_frame(int thickness, int deviations)
    {
        bool Streak(int x, int y) => x is > 20 and < 230 && Math.Abs(y - (0.6 * x) - 10.1) < 0.58 * thickness;

        var sky = Pictures.Flat(Clips.Width, Clips.Height, 40);
        var seen =
            Filtered(Clips.Of(Settled + 2, t => sky.Map((x, y) => 40 + (t == Settled && Streak(x, y) ? deviations * Sigma : 0))));
        double Contrast(Plane frame) => frame.MeanWhere(Streak, (x, y) => frame[x, y] - 40) / (deviations * Sigma);

        AssertKept(Contrast(seen[Settled]), Contrast(seen[Settled + 1]));
    }

    [SkippableFact]
    public void The_animal_that_a_thermal_camera_saw_keeps_its_contrast_and_leaves_no_trail()
    {
        var counts = Clips.External("real-thermal");
        var seen = counts.Through("video");
        var scene = counts[0].Map((x, y) => counts.Frames.Select(frame => frame.Channels[0][x, y]).ToArray().Median());
        bool IsWarm(int t, int x, int y) => counts[t][x, y] - scene[x, y] > 40;
        double Sum(Func<int, int, int, bool> region, Func<int, int, int, double> valueAt) =>
            (from t in Enumerable.Range(Clip.Settling, counts.Frames.Count - Clip.Settling)
             from y in Enumerable.Range(0, scene.Height)
             from x in Enumerable.Range(0, scene.Width)
             where region(t, x, y)
             select valueAt(t, x, y)).Sum();
        bool Vacated(int t, int x, int y) => IsWarm(t - 3, x, y) && !IsWarm(t, x, y);

        AssertKept(
            Sum(IsWarm, (t, x, y) => seen[t][x, y] - scene[x, y]) / Sum(IsWarm, (t, x, y) => counts[t][x, y] - scene[x, y]),
            Sum(Vacated, (t, x, y) => seen[t][x, y] - counts[t][x, y])
                / Sum(Vacated, (t, x, y) => counts[t - 3][x, y] - scene[x, y]));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    [InlineData(40)]
    public void The_frame_after_a_cut_or_a_change_of_light_is_as_good_as_autos(int sigma)
    {
        (string Name, Plane Before, Plane After, double Gain)[] changes =
        [
            ("a cut", Clips.Face, Clips.Cup, 1),
            ("a light switched on", Clips.Cup.Exposed(0.2), Clips.Cup, 1),
            ("a light switched off", Clips.Cup, Clips.Cup.Exposed(0.3), 1),
            ("10% more exposure", Clips.Face.Exposed(0.7), Clips.Face.Exposed(0.77), 1),
            ("twice the gain", Clips.Cup.Exposed(0.5), Clips.Cup, 2),
            ("half the gain", Clips.Cup, Clips.Cup.Exposed(0.5), 0.5),
        ];
        Assert.All(changes, change =>
        {
            var noisy = Clips.Of(
                13, t => (t < 12 ? change.Before : change.After).With($"gaussian:{sigma * (t < 12 ? 1 : change.Gain)}", t));
            double gain =
                Metrics.Psnr(change.After, noisy.Through("video")[12]) - Metrics.Psnr(change.After, noisy.Through("auto")[12]);
            output.WriteLine($"{change.Name}: {gain:F2} dB over auto");
            Assert.InRange(gain, -0.3, 99);
        });
    }

    [Fact]
    public void Hot_pixels_go_and_drifting_stars_stay()
    {
        var clean = Clips.Of(16, t => new Plane(Clips.Width, Clips.Height, 4095).Map((x, y) =>
            300 + (900 * Math.Exp(-(Math.Pow((x % 32) - 10 - (0.3 * t), 2) + Math.Pow((y % 32) - 16, 2)) / 2))));
        bool IsHot(int x, int y) => x % 19 == 7 && y % 16 == 8;

        var noisy = clean.With("gaussian:2");
        Plane seen = Clips.Of(16, t => noisy[t].Map((x, y) => noisy[t][x, y] + (IsHot(x, y) ? 1500 : 0))).Through("video")[15];
        double Flux(Plane frame) => frame.MeanWhere((x, y) => clean[15][x, y] > 500, (x, y) => frame[x, y] - 300);

        Assert.InRange(seen.MeanWhere(IsHot, (x, y) => Math.Abs(seen[x, y] - 300)), 0, 32);
        Assert.InRange(Flux(seen) / Flux(clean[15]), 0.9, 1.05);
    }

    [Fact]
    public void Faint_stars_that_drift_across_a_mosaic_keep_as_much_light_as_with_auto()
    {
        // Their peaks are six deviations of the noise.
        var clean = Clips.Of(24, t => new Plane(Clips.Width, Clips.Height, 4095).Map((x, y) =>
            600 + (180 * Math.Exp(-(Math.Pow((x % 31) - 10 - (0.4 * t), 2) + Math.Pow((y % 23) - 11.3, 2)) / (2 * 0.8 * 0.8)))));
        var noisy = (clean with { Format = PixelFormat.Parse("SRGGB12") }).With($"gaussian:{30 * 255.0 / 4095}");
        double Flux(Plane frame) => frame.MeanWhere((x, y) => clean[^1][x, y] > 630, (x, y) => frame[x, y] - 600);

        Assert.InRange(Flux(noisy.Through("video")[^1]), Flux(noisy.Through("auto")[^1]), Flux(clean[^1]));
    }

    private static Clip Filtered(Clip clean) => clean.With($"gaussian:{Sigma}").Through("video");

    private void AssertKept(double contrast, double trail)
    {
        output.WriteLine($"{contrast:P1} of the contrast is kept, and {trail:P1} is left behind");
        Assert.InRange(contrast, 0.85, 1.05);
        Assert.InRange(trail, -0.1, 0.1);
    }
}
