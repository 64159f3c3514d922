namespace Denoise.Reference;

/// <summary>The three filters that split a row or a column: [1 2 1]/4, [1 0 −1]/2 and [−1 2 −1]/4.</summary>
internal enum Tap
{
    Low,
    Slope,
    Curve,
}

/// <summary>One of a level's nine bands: the filter that runs down the columns, and the one that runs along the rows.</summary>
internal readonly record struct Band(Tap Down, Tap Along)
{
    private static readonly double[][] Analysis = [[0.25, 0.5, 0.25], [0.5, 0, -0.5], [-0.25, 0.5, -0.25]];

    // With these, the bands add up to the picture again.
    private static readonly double[][] Synthesis = [[0.25, 0.5, 0.25], [-0.25, 0, 0.25], [-0.25, 0.5, -0.25]];

    public static Band Low => new(Tap.Low, Tap.Low);

    public static Band Slopes => new(Tap.Slope, Tap.Slope);

    public static Band Curves => new(Tap.Curve, Tap.Curve);

    public Plane Analyse(Plane plane, int rowStep, int columnStep) => Filter(plane, Analysis, rowStep, columnStep);

    public Plane Synthesise(Plane plane, int rowStep, int columnStep) => Filter(plane, Synthesis, rowStep, columnStep);

    /// <summary>This band's deviation, at a level counted from 0, when the picture is white noise of deviation 1.</summary>
    public double NoiseGain(int level) => Math.Sqrt(Energy(Down, level) * Energy(Along, level));

    /// <summary>The share of white noise's variance that this band holds.</summary>
    public double NoiseShare(int level) =>
        Math.Pow(NoiseGain(level), 2) * (Down == Tap.Slope ? 0.5 : 1) * (Along == Tap.Slope ? 0.5 : 1);

    private static double Energy(Tap tap, int level)
    {
        var response = new Plane(33, 1) { [16, 0] = 1 };
        for (int finer = 0; finer <= level; finer++)
        {
            response = new Band(Tap.Low, finer < level ? Tap.Low : tap).Analyse(response, 1, 1 << finer);
        }

        return response.Samples.Sum(weight => weight * weight);
    }

    private Plane Filter(Plane plane, double[][] taps, int rowStep, int columnStep)
    {
        double[] down = taps[(int)Down], along = taps[(int)Along];
        var columns = plane.Map((x, y) =>
            (down[0] * plane[x, y - rowStep]) + (down[1] * plane[x, y]) + (down[2] * plane[x, y + rowStep]));
        return plane.Map((x, y) =>
            (along[0] * columns[x - columnStep, y]) + (along[1] * columns[x, y]) + (along[2] * columns[x + columnStep, y]));
    }
}
