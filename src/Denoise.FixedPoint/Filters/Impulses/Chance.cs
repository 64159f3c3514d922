namespace Denoise.FixedPoint;

/// <summary>
/// Probabilities by multiplication alone, which gives the same result on every processor. <c>Math.Pow</c> may not.
/// </summary>
internal static class Chance
{
    public static double Power(double value, int exponent) => exponent == 0 ? 1 : value * Power(value, exponent - 1);

    /// <summary>The fewest hits among some samples that an impulse all but never has round it. It may be more than all.</summary>
    public static int FewestUnlikelyHits(int samples, double rate)
    {
        // Where impulses are dense, a clump left standing costs less than a black or white area painted over.
        double risk = Math.Max(1e-7, 1.6e-5 * rate * rate), tail = 0, ways = 1;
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
