using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

public class OneSidedImpulseTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.25)]
    [InlineData(0.5)]
    [InlineData(0.7)]
    [InlineData(0.85)]
    public void Salt_or_pepper_alone_is_repaired_about_as_well_as_both(double density)
    {
        double both = Public.Average(clean => Metrics.Psnr(clean, clean.With($"salt-pepper:{density}").Through("impulse")));
        Assert.All([0, 255], level => Assert.InRange(
            Public.Average(clean => Metrics.Psnr(clean, Struck(clean, density, level).Through("impulse"))), both - 1, 99));
    }

    [Fact]
    public void A_little_pepper_among_much_salt_goes_too() =>
        Assert.InRange(Metrics.Psnr(Camera, Struck(Struck(Camera, 0.03, 0, seed: 2), 0.4, 255).Through("impulse")), 32, 99);

    [Theory]
    [InlineData(0)]
    [InlineData(255)]
    public void True_black_and_white_areas_stay(int level)
    {
        var bars = new Plane(300, 200).Map((x, _) => x < 100 ? 0 : x < 200 ? 128 : 255);
        Assert.All([0.3, 0.6], density =>
        {
            var changed = Differences(bars, Struck(bars, density, level).Through("impulse"));
            Assert.DoesNotContain(changed, at => at.X is < 88 or (> 112 and < 188) or > 212);
            Assert.InRange(changed.Count(at => at.X is < 92 or (> 108 and < 192) or > 208), 0, density < 0.5 ? 0 : 60);
        });
    }

    [Fact]
    public void Grey_print_and_noise_on_a_blank_ground_are_not_dense_impulses()
    {
        var random = new Random(1);
        int[] strokes = [.. Enumerable.Range(0, 75 * 50).Select(_ => random.Next(4))];
        Plane[] pages =
        [
            new Plane(300, 200).Map((x, y) => x % 2 == 0 || y % 5 == 0 ? 90 : 255),
            new Plane(300, 200).Map((x, y) => (x + y) % 2 == 0 ? 90 : 255),
            new Plane(300, 200).Map((x, y) => strokes[(y / 4 * 75) + (x / 4)] switch
            {
                0 => x % 2 == 0,
                1 => y % 4 == 0,
                2 => x % 4 == y % 4,
                _ => false,
            } ? 90 : 255),
            Flat(300, 200, 255).With("gaussian:50"),
        ];
        Assert.All(
            pages.Concat(pages.Select(page => page.Map((x, y) => 255 - page[x, y]))),
            page => Assert.Empty(Differences(page, page.Through("impulse"))));

        var black = Flat(300, 200, 0);
        Assert.InRange(Metrics.Psnr(black, black.With("impulse:0.15").Through("impulse")), 35, double.PositiveInfinity);
    }

    [Theory]
    [InlineData("gray", 0.3)]
    [InlineData("gray16le", 0.6)]
    [InlineData("gray10le", 0.8)]
    public void Equals_the_reference(string format, double density)
    {
        var layout = new FrameLayout(421, 160, PixelFormat.Parse(format));
        int white = layout.Format.MaxValue;
        Assert.All([0, white], level =>
        {
            var clean = new Plane(421, 160, white).Map((x, y) => Math.Floor(Public[0][x, y + 100] * white / 255));
            byte[] frame = Frame(layout, Struck(clean, density, level));
            Assert.NotEqual(frame, Frames.Whole(layout, Filter.Parse("impulse"), frame));
            AssertEqualsReference(layout, frame, Filter.Parse("impulse"), ImpulseAlone);
        });
    }

    private static Plane Struck(Plane clean, double density, int level, int seed = 1)
    {
        var random = new Random(seed);
        return clean.Map((x, y) => random.NextDouble() < density ? level : clean[x, y]);
    }
}
