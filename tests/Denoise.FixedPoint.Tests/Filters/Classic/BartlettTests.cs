using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

public class BartlettTests
{
    [Fact]
    public void The_golden_input_reads_as_the_independent_implementation_found() =>
        Assert.Equal(49.88, Estimate(PlaneFiles.ReadGray(TestData.Bundled("golden/input.pgm"))), tolerance: 0.05);

    [Theory]
    [InlineData(255, 0.5)]
    [InlineData(255, 5)]
    [InlineData(255, 30)]
    [InlineData(255, 250)]
    [InlineData(1023, 0.3)]
    [InlineData(65_535, 0.01)]
    [InlineData(65_535, 10)]
    [InlineData(65_535, 250)]
    public void The_estimate_is_within_2_percent_of_the_reference(int white, double sigma)
    {
        var camera = PlaneFiles.ReadGray(TestData.Bundled("public/camera.png"));
        var clean = new Plane(303, 202, white).Map((x, y) => camera[x + 100, y + 50] * white / 255);
        var noisy = NoiseChain.Parse(FormattableString.Invariant($"gaussian:sigma={sigma}")).Apply(clean, seed: 1);
        Assert.InRange(Estimate(noisy) / BartlettReference.Sigma(noisy), 0.98, 1.02);
    }

    [Theory]
    [InlineData(4, 40)]
    [InlineData(40, 40)]
    public void With_no_usable_block_the_estimate_is_zero(int width, int height) =>
        Assert.Equal(0, Estimate(new Plane(width, height).Map((x, y) => width < 5 ? x * y % 7 : 90)));

    private static double Estimate(Plane plane)
    {
        using var denoiser = new Denoiser(Frames.LayoutOf(plane), Filter.SoftSigma());
        byte[] frame = Frames.Bytes(plane);
        denoiser.Process(frame, frame);
        return ((BartlettEstimator)denoiser.Estimators.Single().Estimator).Sigma / plane.Scale;
    }
}
