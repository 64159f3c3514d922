namespace Denoise.Reference.Tests;

public class NoiseTests
{
    public static TheoryData<string> Kinds => [.. NoiseKind.All.Select(kind => kind.Name)];

    [Fact]
    public void The_generator_is_SplitMix64() => Assert.Equal(0xE220A8397B1DCDAF, new SeededRandom(0).NextBits());

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Noise_follows_the_seed_and_the_channel_and_only_fixed_patterns_stay_between_frames(string kind)
    {
        var noise = NoiseChain.Parse(kind);
        Plane flat = Flat(100);
        double[] first = noise.Apply(flat, seed: 1).Samples;

        Assert.True(first.SequenceEqual(noise.Apply(flat, seed: 1).Samples));
        Assert.False(first.SequenceEqual(noise.Apply(flat, seed: 2).Samples));
        Assert.False(first.SequenceEqual(noise.Apply(flat, seed: 1, channel: 1).Samples));
        Assert.Equal(kind is "hot-pixels" or "column-stripes", first.SequenceEqual(noise.Apply(flat, seed: 1, frame: 1).Samples));
        Assert.True(first.All(sample => sample is >= 0 and <= 255 && double.IsInteger(sample)));
    }

    [Theory]
    [InlineData(255)]
    [InlineData(4095)]
    public void Gaussian_noise_has_its_sigma_on_the_8_bit_scale(int maxValue)
    {
        double[] noisy = Noisy("gaussian:sigma=20", Flat(maxValue / 2, maxValue));
        double sigma = 20.0 * maxValue / 255;

        Assert.Equal(maxValue / 2, noisy.Mean(), sigma / 50);
        Assert.Equal(sigma, Math.Sqrt(noisy.Variance()), sigma / 100);
        Assert.Equal(0.0455, Share(noisy, sample => Math.Abs(sample - (maxValue / 2)) > 2 * sigma), 0.005);
    }

    [Fact]
    public void Salt_and_pepper_are_equally_likely()
    {
        double[] noisy = Noisy("salt-pepper:density=0.3", Flat(500, 1023));

        Assert.Equal(0.15, Share(noisy, sample => sample == 0), 0.005);
        Assert.Equal(0.15, Share(noisy, sample => sample == 1023), 0.005);
    }

    [Fact]
    public void Random_impulses_cover_every_level()
    {
        double[] struck = [.. Noisy("impulse:0.2", Flat(0)).Where(sample => sample > 0)];

        Assert.Equal(0.2, struck.Length / 90_000.0, 0.005);
        Assert.Equal(128, struck.Mean(), 2.0);
        Assert.Equal(255, struck.Distinct().Count());
    }

    [Fact]
    public void Each_bit_flips_with_the_probability()
    {
        double[] noisy = Noisy("bit-errors:p=0.05", Flat(0x155, 1023));

        Assert.All(Enumerable.Range(0, 10), bit =>
            Assert.Equal(0.05, Share(noisy, sample => ((((int)sample ^ 0x155) >> bit) & 1) == 1), 0.003));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.0)]
    [InlineData(1.8)]
    [InlineData(2.0)]
    public void Stable_draws_have_their_characteristic_function(double alpha)
    {
        var random = new SeededRandom(1);
        double[] draws = [.. Enumerable.Range(0, 90_000).Select(_ => random.Stable(alpha))];

        Assert.All([0.3, 1.0, 2.0], t => Assert.Equal(Math.Exp(-Math.Pow(t, alpha)), draws.Average(x => Math.Cos(t * x)), 0.01));
    }

    [Theory]
    [InlineData(40)]
    [InlineData(4000)]
    public void Shot_noise_has_a_variance_equal_to_its_count(int photons)
    {
        double[] counts = [.. Noisy($"shot:{photons}", Flat(13107, 65535)).Select(sample => sample / 65535 * photons)];

        Assert.Equal(photons / 5.0, counts.Mean(), photons / 1000.0);
        Assert.Equal(photons / 5.0, counts.Variance(), photons / 250.0);
    }

    [Fact]
    public void Hot_pixels_only_rise()
    {
        double[] noisy = Noisy("hot-pixels:0.01", Flat(20));

        Assert.Equal(0.01, Share(noisy, sample => sample >= 84), 0.001);
        Assert.Equal(0, Share(noisy, sample => sample is not 20 and < 84));
    }

    [Fact]
    public void A_chain_applies_its_models_in_order()
    {
        Assert.Equal(0.5, Share(Noisy("gaussian:10, Salt-Pepper:0.5", Flat(128)), sample => sample is 0 or 255), 0.01);
        Assert.Equal(0.26, Share(Noisy("salt-pepper:0.5,gaussian:10", Flat(128)), sample => sample is 0 or 255), 0.01);
    }

    [Theory]
    [InlineData("", "gaussian:sigma=15")]
    [InlineData("speckle", "salt-pepper:density=0.1")]
    [InlineData("gaussian:sd=3", "gaussian:sigma=15")]
    [InlineData("gaussian:1:2", "gaussian:sigma=15")]
    [InlineData("gaussian:1:sigma=2", "twice")]
    [InlineData("gaussian:sigma=NaN", "from 0 to 255")]
    [InlineData("salt-pepper:10", "from 0 to 1")]
    public void A_mistake_is_told_what_is_valid(string spec, string hint) =>
        Assert.Contains(hint, Assert.Throws<FormatException>(() => NoiseChain.Parse(spec)).Message);

    private static Plane Flat(int level, int maxValue = 255) => new Plane(300, 300, maxValue).Map((_, _) => level);

    private static double[] Noisy(string spec, Plane clean) => NoiseChain.Parse(spec).Apply(clean, seed: 1).Samples;

    private static double Share(double[] samples, Func<double, bool> test) => (double)samples.Count(test) / samples.Length;
}
