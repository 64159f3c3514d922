using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

/// <summary>Pictures with many samples far from their neighbours, which did not come there independently.</summary>
public class PatternTests
{
    [Theory]
    [InlineData(1, "gaussian:0")]
    [InlineData(1, "gaussian:3")]
    [InlineData(1, "gaussian:12")]
    [InlineData(1, "gaussian:3,hot-pixels:0.001")]
    [InlineData(2, "gaussian:0")]
    public void An_unmarked_mosaic_keeps_its_colours(double redGain, string noise) => Assert.All([0, 1], left =>
    {
        Plane mosaic = Mosaic(redGain, left).With(noise, seed: left);
        Assert.Empty(Differences(mosaic, mosaic.Through("impulse")));
    });

    [Fact]
    public void Small_red_patches_of_an_unmarked_mosaic_are_not_hot_pixels()
    {
        Plane mosaic = new Plane(300, 200)
            .Map((x, y) => x % 2 == 0 && y % 2 == 0 && x % 50 is >= 20 and < 30 && y % 50 is >= 20 and < 30 ? 100 : 60)
            .With("gaussian:4");
        Assert.InRange(Differences(mosaic, Frames.Apply(RepairsOfAuto, mosaic)).Length, 0, 10);
    }

    [Theory]
    [InlineData("impulse:0.05")]
    [InlineData("salt-pepper:0.05")]
    public void A_small_pattern_does_not_hide_the_impulses_round_it(string noise)
    {
        Plane clean = Camera.Map((x, y) => x < 20 && y < 20 ? (x % 2 == 0 && y % 2 == 0 ? 255 : 60) : Camera[x, y]);
        Assert.InRange(Metrics.Psnr(clean, clean.With(noise).Through("impulse")), 30, 99);
    }

    [Theory]
    [InlineData(30, 255, 160)]
    [InlineData(255, 0, 120)]
    public void Print_in_two_inks_is_not_dense_impulses(int paper, int first, int second) => Assert.All(
        Enumerable.Range(1, 8).SelectMany(seed => Pages(paper, first, second, seed)),
        page => Assert.Empty(Differences(page, page.Through("impulse"))));

    [Theory]
    [InlineData(0)]
    [InlineData(255)]
    public void Heavy_grain_clipped_at_an_extreme_is_not_impulses(int level) => Assert.All(Enumerable.Range(1, 4), seed =>
    {
        Plane noisy = Flat(300, 200, level).With("gaussian:75", seed);
        Assert.Empty(Differences(noisy, noisy.Through("impulse")));
    });

    [Fact]
    public void Equals_the_reference() => Assert.All(
        [
            Mosaic(1, 0).With("gaussian:3"), Mosaic(2, 1), Flat(300, 200, 255).With("gaussian:75"),
            .. Enumerable.Range(1, 4).SelectMany(seed => Pages(30, 255, 160, seed)),
        ],
        plane => AssertEqualsReference(Frames.LayoutOf(plane), Frames.Bytes(plane), Filter.Parse("impulse"), ImpulseAlone));

    // Green and blue are alike, as they are on anything red. A gain of 2 saturates much of the red.
    private static Plane Mosaic(double redGain, int left) => Scenes.Coffee.Channels[0].Map((x, y) =>
        (x + left) % 2 == 0 && y % 2 == 0 ? redGain * Scenes.Coffee.Channels[0][x, y] : Scenes.Coffee.Channels[1][x, y])
        .Quantized();

    // A word too short to show its directions, and a mix of bars and stems that looks alike across and down.
    private static Plane[] Pages(int paper, int first, int second, int seed)
    {
        var random = new Random(seed);
        string digits = string.Concat(Enumerable.Range(0, 10).Select(_ => random.Next(10)));
        Plane page = Flat(300, 200, paper).Setting(Print.Ink(4, 4, digits), first);
        var serifs =
            from cell in Enumerable.Range(0, 116)
            let isBar = random.Next(2) == 0
            from x in Enumerable.Range(0, 3)
            from y in Enumerable.Range(0, 3)
            where isBar ? y == 0 : x != 1
            select (4 + (cell / 2 * 5) + x, 18 + (cell % 2 * 5) + y);
        return [page.Setting(Print.Ink(4, 18, digits), second), page.Setting(serifs, second)];
    }
}
