namespace Denoise.Reference;

/// <summary>Hong and Kim 2015: a black or white centre becomes the mean of four corner medians.</summary>
public static class DirectionalMedianReference
{
    // Samples are numbered 1 to 9 in reading order, as in the paper.
    private static readonly int[][] Regions = [[1, 2, 3, 4, 7], [1, 2, 3, 6, 9], [1, 4, 7, 8, 9], [3, 6, 7, 8, 9]];

    public static Plane Apply(Plane input)
    {
        bool IsClean(double sample) => sample != 0 && sample != input.MaxValue;

        double RegionMedian(double[] window, int[] region)
        {
            double[] clean = [.. region.Select(number => window[number - 1]).Where(IsClean)];
            return clean.Length > 0 ? clean.Median() : input.Native(128);
        }

        return input.MapWindows(window =>
            IsClean(window.Center()) ? window.Center() : Regions.Average(region => RegionMedian(window, region)));
    }
}
