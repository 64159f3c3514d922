using CsCheck;
using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>What is removed follows the noise at each place: not the container, an offset, or the rest of the frame.</summary>
public class GrainPropertyTests
{
    private static readonly Gen<(int Photograph, int Sigma, string Format, int Seed)> Cases =
        Gen.Select(Gen.Int[0, 5], Gen.Int[5, 30], Seeded.Pick("gray16le", "SRGGB16"), Gen.Int[0, 1000]);

    [Fact]
    public void The_same_counts_give_the_same_result_in_any_container() => Seeded.ForAll(Cases, 8, drawn =>
    {
        var counts = TenBits(drawn);
        var expected = Filtered(counts, drawn.Format, scale: 1, offset: 0, white: 1023);
        Assert.All(
            [(1, 65_535), (4, 4095), (64, 65_535), (64, 65_472)],
            other => AssertAlike(expected, Filtered(counts, drawn.Format, other.Item1, offset: 0, other.Item2), drawn.Sigma));
    });

    [Theory]
    [InlineData("gray16le")]
    [InlineData("SRGGB16")]
    public void Loud_regions_are_cleaned_as_well_when_their_counts_fill_sixteen_bits(string format)
    {
        var noise = Pictures.Flat(512, 256, 128).With("gaussian:sigma=25");
        var counts = noise.Map((x, y) => 128 + ((noise[x, y] - 128) * (x < 256 ? 0.25 : 1))).Quantized();
        var expected = Filtered(counts, format, scale: 1, offset: 0, white: 1023);
        AssertAlike(expected, Filtered(counts, format, scale: 64, offset: 0, white: 65_472), sigma: 25);
    }

    [Fact]
    public void A_constant_that_is_added_comes_out_again() => Seeded.ForAll(Cases, 8, drawn =>
    {
        var counts = TenBits(drawn);
        var expected = Filtered(counts, drawn.Format, scale: 1, offset: 200, white: 65_535);
        Assert.All([3000, 15_400, 60_000], offset =>
            AssertAlike(expected, Filtered(counts, drawn.Format, scale: 1, offset, white: 65_535), drawn.Sigma));
    });

    [Fact]
    public void A_region_is_filtered_about_as_it_would_be_alone() => Seeded.ForAll(
        Gen.Select(Cases, Seeded.Pick(0, 0.1, 0.3, 3), Seeded.Pick(150, 500, 850)), 12, all =>
        {
            var (drawn, noiseRatio, level) = all;
            Plane clean = Scene(drawn), alone = TenBits(drawn);
            var random = SeededRandom.For(drawn.Seed, 2);
            var framed = new Plane(640, 384, 1023).Map((x, y) => x is >= 200 and < 456 && y is >= 100 and < 292
                ? alone[x - 200, y - 100]
                : level + (noiseRatio * drawn.Sigma * random.Gaussian())).Quantized();

            double Error(Plane noisy, int left, int top)
            {
                var result = noisy.Through(Filter.Parse("auto"), drawn.Format);
                return Math.Sqrt(
                    new Plane(192, 128).Map((x, y) => Math.Pow(result[left + 32 + x, top + 32 + y] - clean[32 + x, 32 + y], 2))
                    .Samples.Mean());
            }

            Assert.InRange(Error(framed, 200, 100) / Error(alone, 0, 0), 1 / 1.5, 1.5);
        });

    private static Plane Scene((int Photograph, int Sigma, string Format, int Seed) drawn) =>
        new Plane(256, 192, 1023).Map((x, y) => 200 + (2 * Pictures.Public[drawn.Photograph][x + (drawn.Seed % 100), y + 20]));

    private static Plane TenBits((int Photograph, int Sigma, string Format, int Seed) drawn) =>
        Scene(drawn).With($"gaussian:sigma={drawn.Sigma * 255.0 / 1023}", drawn.Seed);

    private static Plane Filtered(Plane counts, string format, int scale, int offset, int white)
    {
        var stored = new Plane(counts.Width, counts.Height, white).Map((x, y) => (counts[x, y] * scale) + offset);
        var result = stored.Through(Filter.Parse("auto"), format);
        return counts.Map((x, y) => (result[x, y] - offset) / scale);
    }

    // Rounding to whole counts alone moves a sample by half of one.
    private static void AssertAlike(Plane expected, Plane actual, double sigma) =>
        Assert.InRange(expected.Samples.Zip(actual.Samples, (a, b) => Math.Abs(a - b)).Max(), 0, 1 + (sigma / 20));
}
