namespace Denoise.Reference;

/// <summary>Kim and Nam 2011: deviations of 5×5 blocks, weighed by how alike Bartlett's test finds their directions.</summary>
public static class BartlettReference
{
    /// <summary>How far a fixed-point estimate may be from this one.</summary>
    public const double RelativeTolerance = 0.02;

    private const int Side = 5;

    // χ² with 3 degrees of freedom, at 5% and 95%.
    private const double SurelyNoise = 0.3518;
    private const double SurelyFeature = 7.8147;

    // Serpentines along rows, columns, diagonals and anti-diagonals.
    private static readonly int[][] Walks =
    [
        [0, 1, 2, 3, 4, 9, 8, 7, 6, 5, 10, 11, 12, 13, 14, 19, 18, 17, 16, 15, 20, 21, 22, 23, 24],
        [0, 5, 10, 15, 20, 21, 16, 11, 6, 1, 2, 7, 12, 17, 22, 23, 18, 13, 8, 3, 4, 9, 14, 19, 24],
        [0, 5, 1, 2, 6, 10, 15, 11, 7, 3, 4, 8, 12, 16, 20, 21, 17, 13, 9, 14, 18, 22, 23, 19, 24],
        [4, 9, 3, 2, 8, 14, 19, 13, 7, 1, 0, 6, 12, 18, 24, 23, 17, 11, 5, 10, 16, 22, 21, 15, 20],
    ];

    /// <summary>The noise's σ on the 8-bit scale, or 0 where no block looks like noise.</summary>
    public static double Sigma(Plane input)
    {
        double weightedDeviations = 0;
        double weights = 0;
        for (int top = 0; top + Side <= input.Height; top += Side)
        {
            for (int left = 0; left + Side <= input.Width; left += Side)
            {
                double[] block = [.. Enumerable.Range(0, Side * Side).Select(i => input[left + (i % Side), top + (i / Side)])];
                double weight = NoiseShare(block);
                weightedDeviations += weight * Math.Sqrt(block.SampleVariance());
                weights += weight;
            }
        }

        return weights > 0 ? weightedDeviations / weights / input.Scale : 0;
    }

    /// <summary>1 − δ.</summary>
    private static double NoiseShare(double[] block)
    {
        double[] variances = Array.ConvertAll(
            Walks, walk => walk.Zip(walk.Skip(1), (from, to) => block[to] - block[from]).ToArray().SampleVariance());
        if (variances.Min() == 0)
        {
            return 0;
        }

        double statistic = 23 * ((4 * Math.Log(variances.Mean())) - variances.Sum(Math.Log))
            / (1 + (((4.0 / 23) - (1.0 / 92)) / 9));
        return 1 - Math.Clamp((statistic - SurelyNoise) / (SurelyFeature - SurelyNoise), 0, 1);
    }
}
