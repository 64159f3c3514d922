namespace Denoise.Reference;

/// <summary>SplitMix64 and the distributions drawn from it. A seed gives the same draws on every runtime and processor.</summary>
public sealed class SeededRandom(ulong seed)
{
    private ulong state = seed;

    /// <summary>An independent generator for one numbered use of a seed.</summary>
    public static SeededRandom For(long seed, params ReadOnlySpan<long> use)
    {
        ulong mixed = new SeededRandom((ulong)seed).NextBits();
        foreach (long part in use)
        {
            mixed = new SeededRandom(mixed ^ (ulong)part).NextBits();
        }

        return new SeededRandom(mixed);
    }

    public ulong NextBits()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform() => ((NextBits() >> 12) + 0.5) / (1L << 52);

    public bool Chance(double probability) => Uniform() < probability;

    /// <summary>A whole number from 0 to <paramref name="max"/> inclusive.</summary>
    public int Level(int max) => (int)(Uniform() * (max + 1.0));

    /// <summary>Mean 0 and deviation 1, by the Box-Muller transform.</summary>
    public double Gaussian() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    /// <summary>Symmetric α-stable with characteristic function exp(−|t|^α), by the Chambers-Mallows-Stuck method.</summary>
    public double Stable(double alpha)
    {
        double angle = Math.PI * (Uniform() - 0.5);
        double exponential = -Math.Log(Uniform());
        return Math.Sin(alpha * angle) / Math.Pow(Math.Cos(angle), 1 / alpha)
            * Math.Pow(Math.Cos((1 - alpha) * angle) / exponential, (1 - alpha) / alpha);
    }

    /// <summary>A Poisson count: by inversion up to a mean of 100, and past that a Gaussian with the same skew.</summary>
    public double Poisson(double mean)
    {
        if (mean > 100)
        {
            double z = Gaussian();
            return Math.Round(mean + (Math.Sqrt(mean) * z) + (((z * z) - 1) / 6));
        }

        int count = 0;
        double probability = Math.Exp(-mean);
        for (double rest = Uniform() - probability; rest > 0 && probability > 0; rest -= probability)
        {
            probability *= mean / ++count;
        }

        return count;
    }
}
