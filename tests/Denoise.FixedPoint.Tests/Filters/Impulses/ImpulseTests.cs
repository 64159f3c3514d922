using CsCheck;
using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

public class ImpulseTests
{
    // One for each plan.
    public static TheoryData<string> Noises =>
    [
        "salt-pepper:0.1", "salt-pepper:0.3", "salt-pepper:0.5", "salt-pepper:0.7", "salt-pepper:0.9",
        "gaussian:15,salt-pepper:0.1",
        "impulse:0.003", "impulse:0.01", "impulse:0.03", "impulse:0.09", "impulse:0.2", "impulse:0.4", "gaussian:15,impulse:0.1",
        "bit-errors:0.001", "bit-errors:0.01",
    ];

    [Theory]
    [InlineData("salt-pepper:0.1", 41.5)]
    [InlineData("salt-pepper:0.5", 33.0)]
    [InlineData("salt-pepper:0.9", 25.2)]
    [InlineData("impulse:0.2", 33.9)]
    [InlineData("bit-errors:0.001", 46.5)]
    public void Restores_the_public_pictures_blind(string noise, double leastPsnr) => Assert.InRange(
        Public.Select((clean, seed) => Metrics.Psnr(clean, clean.With(noise, seed).Through("impulse"))).Average(), leastPsnr, 99);

    [Theory]
    [InlineData("gaussian:0")]
    [InlineData("gaussian:10")]
    [InlineData("gaussian:30")]
    [InlineData("shot:100")]
    public void Leaves_a_picture_without_impulses_as_it_is(string noise) =>
        Assert.All(
            Public.Select(clean => clean.With(noise)), noisy => Assert.Empty(Differences(noisy, noisy.Through("impulse"))));

    [SkippableFact]
    public void Leaves_real_camera_noise_as_it_is() => Assert.All(
        Directory.GetFiles(TestData.External("real"), "*_real.png").SelectMany(path => PlaneFiles.Read(path).Channels),
        shot => Assert.Empty(Differences(shot, shot.Through("impulse"))));

    [Theory]
    [MemberData(nameof(Noises))]
    public void Every_plan_equals_the_reference(string noise)
    {
        foreach (string format in (string[])["gray", "gray16le"])
        {
            var layout = new FrameLayout(421, 90, PixelFormat.Parse(format));
            byte[] frame = Frame(layout, noise, seed: 7);
            Assert.NotEqual(frame, Frames.Whole(layout, Filter.Parse("impulse"), frame));
            AssertEqualsReference(layout, frame, Filter.Parse("impulse"), ReferenceFor(1));
        }
    }

    [Fact]
    public void Equals_the_reference_at_any_size_format_and_strength() => Seeded.ForAll(
        Gen.Select(Layouts, Seeded.Pick([.. Noises.Cast<string>()]), Seeded.Pick(0.01, 0.5, 1, 4), Gen.Int[0, 999]),
        count: 120,
        each => AssertEqualsReference(
            each.Item1, Frame(each.Item1, each.Item2, each.Item4), Filter.Parse($"impulse:strength={each.Item3}"),
            ReferenceFor(each.Item3)));

    [Theory]
    [InlineData("salt-pepper:0.1")]
    [InlineData("salt-pepper:0.9")]
    [InlineData("impulse:0.2")]
    public void Rounding_each_mean_costs_about_a_tenth_of_a_decibel_at_most(string noise)
    {
        var noisy = Public[3].With(noise);
        var exact = ImpulseReference.Apply(ReferencePicture.Gray(noisy), means: Means.Unrounded).Channels[0];
        double unrounded = Metrics.Psnr(Public[3], exact.Quantized());
        Assert.InRange(Metrics.Psnr(Public[3], noisy.Through("impulse")) - unrounded, -0.15, 0.15);
    }

    [Fact]
    public void Salt_and_pepper_repair_touches_only_black_and_white_pixels()
    {
        var noisy = Camera.With("salt-pepper:0.3");
        Assert.All(Differences(noisy, noisy.Through("impulse")), at => Assert.True(noisy[at.X, at.Y] is 0 or 255));
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.1)]
    [InlineData(0.4)]
    public void True_black_and_white_areas_stay(double density)
    {
        var bars = new Plane(300, 200).Map((x, _) => x < 100 ? 0 : x < 200 ? 128 : 255);
        var wrong = Differences(bars, bars.With($"salt-pepper:{density}").Through("impulse"));
        Assert.InRange(wrong.Count(at => at.X is < 92 or (> 108 and < 192) or > 208), 0, density < 0.2 ? 0 : 30);
    }

    [Fact]
    public void A_black_line_one_pixel_wide_stays()
    {
        var ruled = new Plane(200, 200).Map((_, y) => y == 100 ? 0 : 180);
        var restored = ruled.With("salt-pepper:0.02").Through("impulse");
        Assert.InRange(Enumerable.Range(0, 200).Count(x => restored[x, 100] == 0), 190, 200);
    }

    [Fact]
    public void Impulses_on_the_rim_go_too()
    {
        var flat = Flat(120, 120, 90);
        var noisy = flat.With("impulse:0.02").Setting([(0, 0), (119, 0), (0, 119), (119, 119), (60, 0), (0, 60)], 230);
        Assert.InRange(Metrics.LargestError(flat, noisy.Through("impulse")), 0, 12);
    }

    [Fact]
    public void Most_high_bit_errors_are_undone_exactly()
    {
        var noisy = Camera.With("bit-errors:0.001");
        var restored = noisy.Through("impulse");
        var struck = Differences(Camera, noisy).Where(at => Math.Abs(noisy[at.X, at.Y] - Camera[at.X, at.Y]) >= 64).ToArray();
        Assert.InRange(struck.Average(at => restored[at.X, at.Y] == Camera[at.X, at.Y] ? 1.0 : 0), 0.85, 1);
    }

    [Fact]
    public void Strength_zero_changes_nothing_and_more_changes_more()
    {
        var noisy = Camera.With("impulse:0.05");
        int[] changed =
            [.. ((double[])[0, 0.5, 1, 2]).Select(by => Differences(noisy, noisy.Through($"impulse:strength={by}")).Length)];
        Assert.Equal(0, changed[0]);
        Assert.Equal(changed.Distinct().Order(), changed);
    }

    private static Func<ReferencePicture, ReferencePicture> ReferenceFor(double strength) =>
        picture => ImpulseReference.Apply(picture, strength);
}
