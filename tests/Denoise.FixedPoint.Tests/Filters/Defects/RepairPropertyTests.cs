using CsCheck;
using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

/// <summary>What holds for <c>impulse</c>, for <c>hot-pixels</c>, and for the two together as <c>auto</c> runs them.</summary>
public class RepairPropertyTests
{
    private static readonly Filter[] Filters = [RepairsOfAuto, Filter.Parse("impulse"), Filter.Parse("hot-pixels")];

    private static readonly Gen<(bool IsMosaic, double Spread, double HotShare, int Seed)> Skies =
        Gen.Select(Gen.Bool, Gen.Double[0.7, 1.2], Seeded.Pick(0.0003, 0.003, 0.01, 0.03), Gen.Int[0, 999]);

    private static readonly Gen<(string Noise, int Picture)> Photographs = Gen.Select(
        Seeded.Pick("salt-pepper:0.01", "gaussian:10,salt-pepper:0.1", "salt-pepper:0.6", "impulse:0.1", "bit-errors:0.002"),
        Gen.Int[0, 5]);

    [Fact]
    public void A_deeper_container_changes_no_sample() => Seeded.ForAll(Skies, count: 6, each =>
    {
        var sky = Draw(each);
        Assert.All(Filters, filter => Assert.Empty(
            Differences(sky.Shot.Through(filter, sky.Format), Mapped(sky.Shot, filter, sky.Format, scale: 1, offset: 0))));
    });

    [Fact]
    public void A_constant_offset_changes_no_sample() => Seeded.ForAll(Gen.Select(Skies, Gen.Int[1, 61_000]), count: 8, each =>
    {
        var sky = Draw(each.Item1);
        Assert.All(Filters, filter => Assert.Empty(
            Differences(sky.Shot.Through(filter, sky.Format), Mapped(sky.Shot, filter, sky.Format, scale: 1, each.Item2))));
    });

    // Shifted counts have bits to spare, so means round differently and a near tie may tip.
    [Fact]
    public void Shifted_counts_lose_the_same_hot_pixels() => Seeded.ForAll(Gen.Select(Skies, Gen.Int[1, 4]), count: 8, each =>
    {
        var sky = Draw(each.Item1);
        Assert.All(Filters, filter =>
        {
            Plane plain = sky.Shot.Through(filter, sky.Format);
            Plane shifted = Mapped(sky.Shot, filter, sky.Format, 1 << each.Item2, 0);
            Assert.Equal(sky.DimmedStars(plain), sky.DimmedStars(shifted));
            Assert.InRange(CountApart(plain, shifted, 3 * StarField.Noise), 0, sky.Hot.Length / 100);
        });
    });

    [Fact]
    public void Impulses_are_repaired_alike_in_any_container() => Seeded.ForAll(Photographs, count: 10, each =>
    {
        Plane clean = new Plane(256, 256).Map((x, y) => Public[each.Picture][x + 60, y + 30]), noisy = clean.With(each.Noise);
        Plane plain = Frames.Apply(RepairsOfAuto, noisy);
        Assert.Empty(Differences(plain, Mapped(noisy, RepairsOfAuto, "gray16le", scale: 1, offset: 0)));
        Plane shifted = Mapped(noisy, RepairsOfAuto, "gray16le", scale: 256, offset: 0);
        Assert.InRange(Metrics.Psnr(clean, shifted) - Metrics.Psnr(clean, plain), -0.5, 0.5);
    });

    [Fact]
    public void A_region_is_repaired_as_it_would_be_alone() => Seeded.ForAll(Gen.Select(Skies, Gen.Int[0, 3]), count: 12, each =>
    {
        const int Margin = 96;
        var sky = Draw(each.Item1);
        var surround = new Plane(StarField.Size + (2 * Margin), StarField.Size + (2 * Margin), 4095);
        surround = each.Item2 switch
        {
            0 => surround,
            1 => surround.Map((_, _) => 4095),
            2 => surround.Map((_, _) => 1500).With("gaussian:20"),
            _ => surround.Map((x, y) => 16 * Camera[x, y]),
        };
        var framed = surround.Map((x, y) =>
            (uint)(x - Margin) < StarField.Size && (uint)(y - Margin) < StarField.Size
                ? sky.Shot[x - Margin, y - Margin]
                : surround[x, y]);
        Assert.All([RepairsOfAuto, Filter.Parse("hot-pixels")], filter =>
        {
            Plane alone = sky.Shot.Through(filter, sky.Format), whole = framed.Through(filter, sky.Format);
            Plane within = alone.Map((x, y) => whole[x + Margin, y + Margin]);
            Assert.InRange(sky.DimmedStars(within).Count(IsInner) - sky.DimmedStars(alone).Count(IsInner), -1, 1);
            int moreLeft = sky.HotPixelsLeft(within).Count(IsInner) - sky.HotPixelsLeft(alone).Count(IsInner);
            Assert.InRange(Math.Abs(moreLeft), 0, 1 + (sky.Hot.Length / 50));
        });

        // The noise is measured over 13 samples of a colour to each side.
        static bool IsInner((int X, int Y) at) => Math.Min(at.X, at.Y) >= 28 && Math.Max(at.X, at.Y) < StarField.Size - 28;
    });

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    [InlineData(0.01)]
    [InlineData(0.03)]
    [InlineData(0.1)]
    [InlineData(0.2)]
    public void A_star_is_no_impulse_at_any_density_of_hot_pixels(double hotShare) => Seeded.ForAll(Skies, count: 5, each =>
    {
        var sky = Draw(each with { HotShare = hotShare });
        Assert.All(Filters, filter => Assert.InRange(
            sky.DimmedStars(sky.Shot.Through(filter, sky.Format)).Length, 0, (int)(StarField.Stars.Length * hotShare / 3)));
        Assert.InRange(sky.HotPixelsLeft(sky.Shot.Through(RepairsOfAuto, sky.Format)).Length, 0, 1 + (sky.Hot.Length / 20));
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Stars_on_a_steep_cloud_stay_among_hot_pixels(bool isMosaic)
    {
        var sky = new StarField(isMosaic, spread: 0.75, hotShare: 0.01, seed: 1);
        static double Cloud(int x, int y) => Math.Round(500 * (1 + (Math.Sin(x / 15.0) * Math.Cos(y / 19.0))));
        Plane cloudy = sky.Shot.Map((x, y) => sky.Shot[x, y] + Cloud(x, y)), restored = cloudy.Through(RepairsOfAuto, sky.Format);
        restored = restored.Map((x, y) => restored[x, y] - Cloud(x, y));
        Assert.InRange(sky.DimmedStars(restored).Length, 0, StarField.Stars.Length / 20);
        Assert.InRange(sky.HotPixelsLeft(restored).Length, 0, sky.Hot.Length / 20);
    }

    private static StarField Draw((bool IsMosaic, double Spread, double HotShare, int Seed) each) =>
        new(each.IsMosaic, each.Spread, each.HotShare, each.Seed);

    private static int CountApart(Plane a, Plane b, double most) =>
        a.Samples.Zip(b.Samples).Count(pair => Math.Abs(pair.First - pair.Second) > most);

    // Filters scaled and offset counts in 16 bits, and takes the result back to counts.
    private static Plane Mapped(Plane counts, Filter filter, string format, int scale, int offset)
    {
        var deep = new Plane(counts.Width, counts.Height, ushort.MaxValue).Map((x, y) => (counts[x, y] * scale) + offset);
        var restored = deep.Through(filter, format);
        return counts.Map((x, y) => (restored[x, y] - offset) / scale);
    }
}
