using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

public class NightSkyTests
{
    // One star in each cell, on every colour of a mosaic.
    private const int Size = 400, Cell = 25;

    [Theory]
    [InlineData("SRGGB12", 0.6, 3700, 0.94)]
    [InlineData("SRGGB12", 0.8, 3700, 0.97)]
    [InlineData("SRGGB12", 1.0, 3700, 0.97)]
    [InlineData("SRGGB12", 0.7, 9000, 0.97)]
    [InlineData("gray12le", 0.5, 3700, 0.97)]
    [InlineData("gray12le", 0.6, 3700, 0.97)]
    public void Auto_keeps_stars_and_removes_the_hot_pixels_among_them(string format, double spread, int brightest, double least)
    {
        Plane sky = Sky(spread, brightest: brightest), shot = WithHotPixels(sky);
        Plane restored = shot.Through(Filter.Parse("auto"), format);
        Assert.InRange(Flux(sky.Through(Filter.Parse("auto"), format)) / Flux(sky), least, 1.01);
        Assert.InRange(Flux(restored) / Flux(sky), least, 1.02);
        Assert.InRange(Differences(sky, shot).Average(at => restored[at.X, at.Y] < sky[at.X, at.Y] + 200 ? 1.0 : 0), 0.95, 1);
    }

    [Theory]
    [InlineData("SRGGB12", 0.6, 300)]
    [InlineData("SRGGB12", 0.8, 300)]
    [InlineData("SRGGB12", 1.0, 300)]
    [InlineData("SRGGB12", 0.6, 900)]
    [InlineData("gray12le", 0.5, 300)]
    [InlineData("gray12le", 0.5, 900)]
    public void Stars_are_not_impulses(string format, double spread, int level)
    {
        Plane sky = Sky(spread, level);
        Assert.Empty(Differences(sky, sky.Through(Filter.Parse("impulse"), format)));
    }

    [Theory]
    [InlineData("impulse:0.002")]
    [InlineData("impulse:0.05")]
    [InlineData("bit-errors:0.001")]
    [InlineData("salt-pepper:0.002")]
    [InlineData("salt-pepper:0.2")]
    public void Impulses_on_a_dark_picture_are_still_repaired(string noise)
    {
        Plane dark = new Plane(512, 512, 4095).Map((x, y) => 100 + Camera[x, y]).With("gaussian:1");
        Plane noisy = dark.With(noise, seed: 2);
        foreach (string format in (string[])["gray12le", "SRGGB12"])
        {
            Assert.All(["impulse", "auto"], filter => Assert.InRange(
                Differences(dark, noisy).Count(Wrong(noisy.Through(Filter.Parse(filter), format))),
                0,
                Differences(dark, noisy).Count(Wrong(noisy)) / 50));
        }

        Func<(int X, int Y), bool> Wrong(Plane plane) => at => Math.Abs(plane[at.X, at.Y] - dark[at.X, at.Y]) > 400;
    }

    [Theory]
    [InlineData("impulse:0.001")]
    [InlineData("salt-pepper:0.002")]
    public void The_highlights_of_a_dark_photograph_do_not_hide_its_impulses(string noise) => Assert.All(Public, picture =>
    {
        Plane dark = picture.Map((x, y) => Math.Round(255 * Math.Pow(picture[x, y] / 255, 4))), noisy = dark.With(noise);
        Assert.InRange(Metrics.Mse(dark, noisy.Through("impulse")), 0, Metrics.Mse(dark, noisy) / 2);
    });

    [Theory]
    [InlineData("SRGGB12", 0.6)]
    [InlineData("gray12le", 0.5)]
    public void Equals_the_reference(string format, double spread)
    {
        var layout = new FrameLayout(Size, Size, PixelFormat.Parse(format));
        Assert.All([Sky(spread), WithHotPixels(Sky(spread))], sky =>
        {
            AssertEqualsReference(layout, Frame(layout, sky), Filter.Parse("impulse"), ImpulseAlone);
            AssertEqualsReference(layout, Frame(layout, sky), RepairsOfAuto, picture => RepairsReference.Apply(picture));
        });
    }

    private static Plane Sky(double spread, int level = 300, int brightest = 3700)
    {
        var random = new Random(1);
        (double X, double Y, double Peak)[] stars =
        [
            .. Enumerable.Range(0, Size / Cell * (Size / Cell))
                .Select(_ => (11.5 + random.NextDouble(), 11.5 + random.NextDouble(), random.Next(300, brightest))),
        ];
        return new Plane(Size, Size, 4095).Map((x, y) =>
        {
            var star = stars[(y / Cell * (Size / Cell)) + (x / Cell)];
            double distance = double.Hypot((x % Cell) - star.X, (y % Cell) - star.Y) / spread;
            return Math.Min(level + (star.Peak * Math.Exp(-distance * distance / 2)), 4095);
        }).With("gaussian:1.25");
    }

    // More of them than there are stars, and some saturated.
    private static Plane WithHotPixels(Plane sky)
    {
        var random = new Random(2);
        return sky.Map((x, y) => random.Next(500) == 0 ? Math.Min(sky[x, y] + random.Next(400, 4500), 4095) : sky[x, y]);
    }

    private static double Flux(Plane plane) => Enumerable.Range(0, Size / Cell * (Size / Cell))
        .Sum(i => plane.Window((i * Cell % Size) + 12, (i * Cell / Size * Cell) + 12).Sum() - (9 * 300));
}
