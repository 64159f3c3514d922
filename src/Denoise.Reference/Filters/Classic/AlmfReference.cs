namespace Denoise.Reference;

/// <summary>Hahn 2007: the myriad of a window clamped about its median, with a small k where the centre is suspect.</summary>
public static class AlmfReference
{
    public static Plane Apply(Plane input, double limit) =>
        input.MapWindows(window => MyriadReference.Minimize(Limited(window, input.Native(limit)), Linearity(window, input)));

    /// <summary>Accepts a level whose cost is within 0.1% of the least.</summary>
    public static NearTie NearTie(Plane input, double limit) => (x, y, actual) =>
    {
        double[] window = input.Window(x, y);
        return MyriadReference.IsNearMinimum(Limited(window, input.Native(limit)), Linearity(window, input), actual);
    };

    /// <summary>What the filter minimises at (x, y).</summary>
    public static double Cost(Plane input, double limit, int x, int y, double level) =>
        MyriadReference.Cost(Limited(input.Window(x, y), input.Native(limit)), Linearity(input.Window(x, y), input), level);

    private static double[] Limited(double[] window, double limit)
    {
        double median = window.Median();
        return Array.ConvertAll(window, sample => Math.Clamp(sample, median - limit, median + limit));
    }

    /// <summary>The myriad's k, in native levels.</summary>
    private static double Linearity(double[] window, Plane input)
    {
        double distance = DetectorReference.Distance(window) / input.Scale;
        return input.Native(DetectorReference.IsCandidate(window) ? Math.Min(100, Math.Exp(-(distance - 80) / 10) + 1) : 100);
    }
}
