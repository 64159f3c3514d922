using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

/// <summary>The pictures of tests/data/field that stand for stars, hot pixels and text.</summary>
public class FieldRepairTests
{
    [Theory]
    [InlineData("impulse")]
    [InlineData("hot-pixels")]
    [InlineData("auto")]
    public void A_raw_sky_keeps_its_stars_and_loses_its_hot_pixels(string chain)
    {
        Plane clean = Field("mosaic-stars.pgm"), shot = Field("mosaic-stars-hot.pgm");
        Plane restored = shot.Through(Filter.Parse(chain), "SRGGB12");
        Assert.All([restored, clean.Through(Filter.Parse(chain), "SRGGB12")], sky =>
            Assert.InRange(StarsThatLostHalf(sky), 0, 8));
        Assert.InRange(
            Differences(clean, shot).Where(at => shot[at.X, at.Y] > clean[at.X, at.Y] + 250)
                .Average(at => restored[at.X, at.Y] < clean[at.X, at.Y] + 150 ? 1.0 : 0),
            0.95,
            1);

        static int StarsThatLostHalf(Plane sky) => Table(TestData.Bundled("field/mosaic-stars.csv"))
            .Count(star => sky.Window(star[0], star[1]).Sum() - (9 * 600) < star[3] / 2.0);
    }

    [SkippableTheory]
    [InlineData("auto")]
    [InlineData("hot-pixels")]
    public void A_real_moonlit_sky_loses_every_hot_pixel(string chain)
    {
        Plane shot = PlaneFiles.ReadGray(TestData.External("field/moonlit.png")), restored = shot.Through(chain);
        Assert.All(Table(TestData.External("field/moonlit-hot.csv")), at => Assert.InRange(
            Math.Abs(restored[at[0], at[1]] - shot.Window(at[0], at[1]).Median()),
            0,
            (shot[at[0], at[1]] - shot.Window(at[0], at[1]).Median()) / 3));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("hot-pixels")]
    public void The_black_dots_of_dark_subtraction_go(string chain)
    {
        Plane shot = Field("black-dots.png");
        Assert.Equal(223, shot.Samples.Count(level => level < 15));
        Assert.InRange(shot.Through(chain).Samples.Count(level => level < 15), 0, 10);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("hot-pixels")]
    public void Thermal_dots_go(string chain)
    {
        Plane shot = Field("thermal-dots.png"), restored = shot.Through(chain);
        int[][] dots = Table(TestData.Bundled("field/thermal-dots.csv"));
        Assert.Equal(134, dots.Length);
        Assert.InRange(dots.Count(at => Math.Abs(Math.Abs(restored[at[0], at[1]] - shot[at[0], at[1]]) - 200) > 50), 0, 10);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("hot-pixels")]
    public void Demosaiced_hot_pixels_go_and_white_stars_stay(string chain)
    {
        var dots = PlaneFiles.Read(TestData.Bundled("field/demosaiced-hot.png"));
        (int X, int Y)[] stars = [.. Enumerable.Range(0, 48).Select(i => (20 + (i % 8 * 40), 20 + (i / 8 * 40)))];
        double Star(int x, int y) => 150 * Math.Exp(-(Math.Pow((x % 40) - 20, 2) + Math.Pow((y % 40) - 20, 2)) / (2 * 0.7 * 0.7));
        var shot = dots.MapChannels(plane => plane.Map((x, y) => plane[x, y] + Star(x, y)).Quantized());
        var restored = shot.Through(chain);

        Assert.InRange(ColoredDots(dots), 150, 165);
        Assert.InRange(ColoredDots(dots.Through(chain)), 0, 161 / 4);
        var clouded = dots.MapChannels(plane =>
            plane.Map((x, y) => plane[x, y] + 20 + (20 * Math.Sin(x / 11.0) * Math.Sin(y / 13.0))).Quantized());
        Assert.InRange(ColoredDots(clouded.Through(chain)), 0, 161 / 4);
        Assert.All(stars, at => Assert.All([0, 1, 2], color =>
            Assert.InRange(restored.Channels[color][at.X, at.Y], shot.Channels[color][at.X, at.Y] - 30, 255)));

        static int ColoredDots(ReferencePicture picture)
        {
            Plane tint = picture.Channels[0].Map((x, y) =>
                picture.Channels.Select(plane => plane[x, y]).ToArray() is var levels ? levels.Max() - levels.Median() : 0);
            return (int)tint.MapWindows(window => window.Center() > 40 && window.Center() == window.Max() ? 1 : 0).Samples.Sum();
        }
    }

    [Theory]
    [InlineData("auto", "gaussian:0")]
    [InlineData("hot-pixels", "gaussian:0")]
    [InlineData("auto", "hot-pixels:0.003")]
    public void A_timestamp_stays_whole(string chain, string noiseBelow)
    {
        const int TextRows = 24;
        Plane stamp = Field("timestamp.png"), noisy = stamp.With(noiseBelow);
        Plane restored = stamp.Map((x, y) => y < TextRows ? stamp[x, y] : noisy[x, y]).Through(chain);
        Assert.Empty(Differences(Ink(stamp), Ink(restored)));

        static Plane Ink(Plane plane) => plane.Map((x, y) => y < TextRows && plane[x, y] > 128 ? 1 : 0);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(50)]
    [InlineData(60)]
    public void Grain_clipped_at_white_is_not_impulses(int sigma) => Assert.All(Enumerable.Range(1, 4), seed =>
    {
        Plane noisy = Flat(300, 200, 255).With($"gaussian:{sigma}", seed);
        using var estimator = new NoiseEstimator(Frames.LayoutOf(noisy));
        Assert.Equal(ImpulseKind.None, estimator.Measure(Frames.Bytes(noisy)).ImpulseKind);
    });

    private static Plane Field(string name) => PlaneFiles.ReadGray(TestData.Bundled($"field/{name}"));

    private static int[][] Table(string path) =>
        [.. File.ReadLines(path).Skip(1).Select(line => Array.ConvertAll(line.Split(','), int.Parse))];
}
