namespace Denoise.FixedPoint;

/// <summary>
/// Probabilities by multiplication alone, which gives the same result on every processor. <c>Math.Pow</c> may not.
/// </summary>
internal static class Chance
{
    public static double Power(double value, int exponent) => exponent == 0 ? 1 : value * Power(value, exponent - 1);

    /// <summary>The fewest hits among some samples that an impulse seldom has round it. It may be more than all.</summary>
    /// <param name="samples">How many lie round it.</param>
    /// <param name="rate">The share of all samples that are impulses.</param>
    /// <param name="risk">The share of all samples that may be impulses with so many hits round them.</param>
    public static int FewestUnlikelyHits(int samples, double rate, double risk)
    {
        double tail = 0, ways = 1;
        for (int hits = samples; hits >= 0; hits--)
        {
            tail += ways * Power(rate, hits) * Power(1 - rate, samples - hits);
            if (rate * tail >= risk)
            {
                return hits + 1;
            }

            ways = ways * hits / (samples - hits + 1);
        }

        return 0;
    }
}
