namespace Papers.Tests;

/// <summary>The fixed-point library against what a separate float64 implementation measured, with noise of its own.</summary>
public class ExperimentTests
{
    [SkippableTheory]
    [InlineData("barbara512", "salt-pepper:0.1", 24.81, 26.92, 27.02, 33.48)]
    [InlineData("barbara512", "salt-pepper:0.5", 14.65, 12.73, 14.58, 25.57)]
    [InlineData("baboon512", "salt-pepper:0.1", 23.16, 25.17, 26.64, 31.57)]
    [InlineData("baboon512", "salt-pepper:0.5", 14.48, 12.84, 14.61, 23.94)]
    public void Hong_and_Kim(string picture, string noise, params double[] measured) =>
        AssertWithin(0.5, measured, Run(Experiments.HongKim, picture, noise));

    [SkippableTheory]
    [InlineData("girl256", "bit-errors:0.01", 9.9, 10.4, 9.9, 13.8)]
    [InlineData("girl256", "bit-errors:0.001", 0.7, 2.2, 1.0, 7.2)]
    [InlineData("cronkite256", "bit-errors:0.01", 16.7, 13.0, 13.4, 16.2)]
    [InlineData("cronkite256", "bit-errors:0.001", 9.0, 6.2, 5.3, 16.3)]
    public void Jung_and_Kim(string picture, string noise, params double[] measured) =>
        AssertWithin(1, measured, Run(Experiments.JungKim, picture, noise));

    [SkippableTheory]
    [InlineData("gaussian:5", 7.7, 12.8, 16.8)]
    [InlineData("gaussian:10", 12.5, 37.6, 86.4)]
    [InlineData("gaussian:20", 22.2, 134.7, 385.6)]
    [InlineData("gaussian:30", 31.3, 294.5, 864.6)]
    public void Kim_and_Nam(string noise, double sigma, params double[] mse)
    {
        double[] ours = Run(Experiments.KimNam, "lena512", noise);

        AssertWithin(0.5, Decibels([sigma * sigma, .. mse]), Decibels([ours[0] * ours[0], .. ours[1..]]));
    }

    [SkippableTheory]
    [InlineData("girl256", 113.8, 148.5, 95.2)]
    [InlineData("lena256", 178.0, 175.5, 143.2)]
    public void Moon_Kang_Bae_and_Kim(string picture, params double[] mse) =>
        AssertWithin(0.5, Decibels(mse), Decibels(Run(Experiments.MoonKangBaeKim, picture, "gaussian:28.284")));

    [SkippableFact]
    public void Hahn_with_Gaussian_noise() =>
        AssertWithin(0.5, [26.7, 26.8, 26.0], Run(Experiments.HahnGaussian, "lena256", "gaussian:30"));

    [SkippableFact]
    public void Hahn_with_impulses_too() =>
        AssertWithin(0.5, [23.6, 23.5, 25.1], Run(Experiments.HahnHeavyTails, "lena256", "gaussian:30,salt-pepper:0.1")[1..]);

    [SkippableTheory]
    [InlineData("alpha-stable:1.8:30.8", 22.6)]
    [InlineData("alpha-stable:1.0:13.2", 27.3)]
    [InlineData("alpha-stable:0.5:1.6", 31.1)]
    public void Hahn_with_stable_noise(string noise, double almf) =>
        Assert.Equal(almf, Run(Experiments.HahnHeavyTails, "house256", noise)[2], 0.5);

    private static double[] Run(Experiment experiment, string picture, string noise) => experiment.Run(
        TestData.External("classic"), experiment.Rows.Single(row => row.Picture == $"{picture}.pgm" && row.Noise == noise));

    private static double[] Decibels(double[] powers) => Array.ConvertAll(powers, power => 10 * Math.Log10(power));

    private static void AssertWithin(double decibels, double[] measured, double[] ours) =>
        Assert.Equal(measured, ours, (a, b) => Math.Abs(a - b) <= decibels);
}
