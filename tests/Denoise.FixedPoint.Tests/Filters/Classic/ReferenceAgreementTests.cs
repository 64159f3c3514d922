using System.Globalization;
using CsCheck;
using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

public class ReferenceAgreementTests
{
    private static readonly Gen<double> Amplitude = Gen.OneOf(
        Seeded.Pick(0, 0.1, 0.5, 1, 254.5, 255),
        Gen.Int[1, 60].Select(n => (double)n),
        Gen.Int[10, 25_500].Select(n => n / 100.0));

    public static TheoryData<string> Papers => Catalog.Papers;

    [Theory]
    [MemberData(nameof(Papers))]
    public void Any_size_depth_and_setting_agrees_with_the_reference(string name)
    {
        var cases = Gen.Select(
            Gen.OneOf(Gen.Int[1, 4], Gen.Int[5, 140]),
            Gen.Int[1, 9],
            Seeded.Pick(1, 31, 255, 255, 255, 511, 1000, 1023, 4095, 16_383, 65_535, 65_535),
            Gen.Enum<Pattern>(),
            Gen.Int,
            Spec(name));
        Seeded.ForAll(cases, 150, drawn =>
        {
            var (width, height, white, pattern, seed, spec) = drawn;
            Agree(spec, Frames.LayoutOf(new Plane(width, height, white)), pattern, seed);
        });
    }

    [Theory]
    [MemberData(nameof(Papers))]
    public void Worst_case_frames_at_16_bits_neither_overflow_nor_divide_by_zero(string name)
    {
        foreach (var pattern in Enum.GetValues<Pattern>())
        {
            Agree(name, new FrameLayout(70, 6, PixelFormat.Gray16), pattern, seed: 1);
        }
    }

    [Theory]
    [MemberData(nameof(Papers))]
    public void Near_ties_are_rare_on_a_noisy_picture(string name)
    {
        foreach (var format in new[] { PixelFormat.Gray8, PixelFormat.Parse("gray10le"), PixelFormat.Gray16 })
        {
            var agreement = Agree(name, new FrameLayout(96, 40, format), Pattern.GrainAndImpulses, seed: 2);
            Assert.True(agreement.IsWithin(ReferenceCatalog.Get(name).ToleranceAt(format.MaxValue)), agreement.ToString());
        }
    }

    // One level is the bound. These also hold the 8-bit myriads to being nearly always exact, at the ends of their settings.
    [Theory]
    [InlineData("almf:limit=1", 0.002)]
    [InlineData("almf:limit=4", 0.002)]
    [InlineData("almf", 0.002)]
    [InlineData("almf:limit=13", 0.002)]
    [InlineData("almf:limit=14", 0.002)]
    [InlineData("myriad:k=0.1", 0.002)]
    [InlineData("myriad:k=8", 0.002)]
    [InlineData("myriad", 0.002)]
    [InlineData("myriad:k=127.5", 0.02)]
    [InlineData("myriad:k=1000", 0.01)]
    public void Few_8_bit_samples_differ_at_all(string spec, double share)
    {
        Agreement all = default;
        foreach (var pattern in new[] { Pattern.Uniform, Pattern.Grain, Pattern.GrainAndImpulses, Pattern.Extremes })
        {
            all += Agree(spec, new FrameLayout(150, 30, PixelFormat.Gray8), pattern, seed: 3);
        }

        Assert.InRange(all.DifferingShare, 0, share);
    }

    [Fact]
    public void The_myriad_finds_the_far_minimum_and_the_lower_of_two_equal_ones()
    {
        Assert.Equal(200, Center([10, 40, 70, 100, 130, 200, 200, 200, 160]));
        Assert.Equal(20, Center([20, 20, 20, 20, 120, 220, 220, 220, 220]));

        static double Center(int[] window) =>
            Frames.Apply(Filter.Myriad(k: 2), new Plane(3, 3).Map((x, y) => window[(3 * y) + x]))[1, 1];
    }

    private static Agreement Agree(string spec, FrameLayout layout, Pattern pattern, int seed)
    {
        var filter = Filter.Parse(spec);
        byte[] frame = Frames.Make(layout, pattern, seed);
        byte[] output = Frames.Whole(layout, filter, frame);
        var values = filter.Links[0].Texts.Where(text => text.Value != Parameter.Auto)
            .ToDictionary(text => text.Key, text => double.Parse(text.Value, CultureInfo.InvariantCulture));
        var agreement = ReferenceCatalog.Get(filter.Links[0].Definition.Name)
            .Expect(ReferencePicture.Gray(Frames.Planes(layout, frame)[0]), values)
            .Judge(Frames.Planes(layout, output)[0]);
        Assert.True(agreement.Faults == 0, $"{spec} on {pattern}: {agreement}");
        Assert.All(
            LaneWidths.Supported, lanes => Assert.Equal(output, Frames.Whole(layout, filter, frame, new() { Lanes = lanes })));
        return agreement;
    }

    private static Gen<string> Spec(string name) =>
        Gen.Select(Amplitude, Amplitude, Gen.Int[0, 8], Gen.Int[0, 9].Array[9], (a, b, k, weights) =>
        name + FormattableString.Invariant(name switch
        {
            "weighted-median" =>
                $":weights={string.Concat(weights[..8])}{(weights.Sum() % 2 == 1 ? weights[8] : weights[8] ^ 1)}",
            "center-weighted-median" => $":k={k % 5}",
            "switching-median" or "detect" => $":threshold={a}",
            "sigma" => $":delta={a}",
            "k-sigma" or "modified-k-sigma" => $":delta={a}:k={k}",
            "adaptive-sigma" => $":alpha={(k % 2 == 0 ? a / 50 : Math.Min(a, 50))}:k={k}",
            "soft-sigma" when a != b && k > 3 => $":low={Math.Min(a, b)}:high={Math.Max(a, b)}",
            "wiener" when k == 0 => $":sigma=auto",
            "soft-sigma" or "wiener" => $":sigma={a}",
            "mean-wiener" => $":sigma={a}:weight={k / 8.0}",
            "alsaf" or "almf" => $":limit={a}",
            "myriad" => $":k={Math.Clamp(k == 0 ? 4 * a : a, 0.1, 1000)}",
            "perona-malik" => $":kappa={Math.Max(a, 0.1)}",
            _ => $"",
        }));
}
