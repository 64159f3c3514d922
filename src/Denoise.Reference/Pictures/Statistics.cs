namespace Denoise.Reference;

/// <summary>The statistics that the equations name, over a window or any other list of samples.</summary>
public static class Statistics
{
    /// <summary>The centre of a 3×3 window.</summary>
    public static double Center(this double[] window) => window[4];

    public static double Mean(this double[] values) => values.Sum() / values.Length;

    /// <summary>The population variance.</summary>
    public static double Variance(this double[] values) => SquaredDeviations(values) / values.Length;

    public static double SampleVariance(this double[] values) => SquaredDeviations(values) / (values.Length - 1);

    /// <summary>The middle value, or the mean of the middle two.</summary>
    public static double Median(this double[] values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private static double SquaredDeviations(double[] values)
    {
        double mean = values.Mean();
        return values.Sum(value => (value - mean) * (value - mean));
    }
}
