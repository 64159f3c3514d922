namespace Denoise.Reference;

/// <summary>Hahn 2007: an impulse is near the top or bottom of its window, and far from its neighbours.</summary>
public static class DetectorReference
{
    /// <summary>The maximum level on impulses, and 0 elsewhere.</summary>
    public static Plane Apply(Plane input, double threshold) =>
        input.MapWindows(window => IsCandidate(window) && Distance(window) >= input.Native(threshold) ? input.MaxValue : 0);

    internal static bool IsCandidate(double[] window)
    {
        double[] sorted = [.. window];
        Array.Sort(sorted);
        return window.Center() <= sorted[1] || window.Center() >= sorted[7];
    }

    /// <summary>D, the mean distance from the centre to its 8 neighbours.</summary>
    internal static double Distance(double[] window) => window.Sum(sample => Math.Abs(sample - window.Center())) / 8;
}
