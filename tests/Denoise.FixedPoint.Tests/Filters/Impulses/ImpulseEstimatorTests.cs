using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

public class ImpulseEstimatorTests
{
    [Theory]
    [InlineData("salt-pepper:0.002", "SaltAndPepper", 0.002, 0.25)]
    [InlineData("salt-pepper:0.1", "SaltAndPepper", 0.1, 0.05)]
    [InlineData("salt-pepper:0.9", "SaltAndPepper", 0.9, 0.1)]
    [InlineData("gaussian:30,salt-pepper:0.05", "SaltAndPepper", 0.05, 0.1)]
    [InlineData("impulse:0.01", "RandomValued", 0.01, 0.25)]
    [InlineData("impulse:0.2", "RandomValued", 0.2, 0.15)]
    [InlineData("gaussian:15,impulse:0.1", "RandomValued", 0.1, 0.25)]
    [InlineData("bit-errors:0.001", "BitErrors", 0.008, 0.4)]
    [InlineData("gaussian:0", "None", 0, 0)]
    [InlineData("gaussian:30", "None", 0, 0)]
    public void Reads_kind_and_density_on_every_public_picture(string noise, string kind, double density, double tolerance) =>
        Assert.All(Public, clean =>
        {
            var reading = Follow([clean.With(noise)])[0].Reading;
            Assert.Equal(kind, reading.Kind.ToString());
            Assert.InRange(reading.Density, density * (1 - tolerance), density * (1 + tolerance));
        });

    [Fact]
    public void Stars_print_and_saturated_areas_are_not_impulses()
    {
        Plane[] scenes =
        [
            Stars(),
            new Plane(300, 200).Map((x, y) => x % 7 == 0 || y % 11 == 0 ? 0 : 255),

            // Small letters whose loops enclose one white pixel, a halftone, and random dithering.
            new Plane(300, 200).Map((x, y) => x % 9 < 3 && y % 9 < 3 && (x % 9, y % 9) != (1, 1) ? 0 : 255),
            new Plane(300, 200).Map((x, y) => x % 2 == 0 && y % 2 == 0 ? 0 : 255),
            Flat(300, 200, 255).With("salt-pepper:0.6"),
            new Plane(300, 200).Map((x, y) => (x + y) % 2 * 255),
            new Plane(300, 200).Map((x, _) => x < 100 ? 0 : x < 200 ? 128 : 255).With("gaussian:25"),
        ];
        Assert.All(scenes, scene => Assert.Equal(default, Follow([scene])[0].Reading));
    }

    [Fact]
    public void Follows_a_change_within_one_frame()
    {
        string[] noises = ["gaussian:5", "gaussian:5", "salt-pepper:0.3", "salt-pepper:0.05", "impulse:0.1", "gaussian:5"];
        double[] densities = [0, 0, 0.3, 0.05, 0.1, 0];
        Assert.All(
            Follow([.. noises.Select((noise, seed) => Camera.With(noise, seed))]).Zip(densities),
            frame => Assert.InRange(frame.First.Settled.Density, 0.85 * frame.Second, 1.15 * frame.Second));
    }

    // Densities on the edge between two plans, and on the edge of being seen at all.
    [Theory]
    [InlineData("salt-pepper:0.2")]
    [InlineData("impulse:0.13")]
    [InlineData("impulse:0.0003")]
    public void Steady_noise_changes_the_settings_rarely(string noise)
    {
        var frames = Follow([.. Enumerable.Range(0, 24).Select(seed => Camera.With(noise, seed))]);
        Assert.InRange(frames.Zip(frames.Skip(1)).Count(pair => pair.First.Settled.Kind != pair.Second.Settled.Kind), 0, 1);
        Assert.InRange(frames.Select(frame => frame.Settled).Distinct().Count(), 1, 4);
        Assert.NotEqual(ImpulseKind.None, frames[^1].Settled.Kind);
    }

    private static (ImpulseReading Reading, ImpulseReading Settled)[] Follow(Plane[] frames)
    {
        using var denoiser = new Denoiser(Frames.LayoutOf(frames[0]), Filter.Parse("impulse"));
        var estimator = denoiser.Estimators.Select(entry => entry.Estimator).OfType<ImpulseEstimator>().Single();
        return
        [
            .. frames.Select(Frames.Bytes).Select(frame =>
            {
                denoiser.Process(frame, frame);
                return (estimator.Reading, estimator.Settled);
            }),
        ];
    }
}
