namespace Denoise.Reference;

/// <summary>Hahn 2007: the level β that minimises Π (k² + (x − β)²), the lowest on a tie.</summary>
public static class MyriadReference
{
    // Equal costs differ by this much when their factors are multiplied in another order.
    private const double RoundingError = 1e-14;

    private const double NearTieCostRatio = 1.001;

    public static Plane Apply(Plane input, double k) => input.MapWindows(window => Minimize(window, input.Native(k)));

    /// <summary>Accepts a level whose cost is within 0.1% of the least.</summary>
    public static NearTie NearTie(Plane input, double k) =>
        (x, y, actual) => IsNearMinimum(input.Window(x, y), input.Native(k), actual);

    public static double Cost(double[] samples, double k, double level) => LeastCost(samples, k, level, level);

    /// <summary>What trying every level gives. Ranges that provably cost more than the best so far are skipped.</summary>
    public static double Minimize(double[] samples, double k)
    {
        double best = Math.Round(samples.Median());
        double bestCost = Cost(samples, k, best);

        double Try(double level)
        {
            double cost = Cost(samples, k, level);
            if (cost < bestCost * (1 - RoundingError) || (cost <= bestCost * (1 + RoundingError) && level < best))
            {
                (best, bestCost) = (level, cost);
            }

            return cost;
        }

        void SearchBetween(double low, double lowCost, double high, double highCost)
        {
            // Each factor's logarithm curves by at most 2/k², which limits how far the cost can sag between two levels.
            double sag = samples.Length * (high - low) * (high - low) / (4 * k * k);
            double ceiling = bestCost * (1 + RoundingError);
            if (high - low < 2 || Math.Min(lowCost, highCost) * (1 - sag) > ceiling || LeastCost(samples, k, low, high) > ceiling)
            {
                return;
            }

            double middle = Math.Floor((low + high) / 2);
            double middleCost = Try(middle);
            SearchBetween(low, lowCost, middle, middleCost);
            SearchBetween(middle, middleCost, high, highCost);
        }

        // Beyond the samples every factor grows.
        double first = Math.Floor(samples.Min());
        double last = Math.Ceiling(samples.Max());
        SearchBetween(first, Try(first), last, Try(last));
        return best;
    }

    internal static bool IsNearMinimum(double[] samples, double k, double level) =>
        Cost(samples, k, level) <= Cost(samples, k, Minimize(samples, k)) * NearTieCostRatio;

    /// <summary>The product with each factor at its own least over a range: no level in the range costs less.</summary>
    private static double LeastCost(double[] samples, double k, double low, double high)
    {
        double cost = 1;
        foreach (double sample in samples)
        {
            double distance = sample - Math.Clamp(sample, low, high);
            cost *= (k * k) + (distance * distance);
        }

        return cost;
    }
}
