namespace Denoise.Reference;

/// <summary>The three filters that split a row or a column: [1 2 1]/4, [1 0 −1]/2 and [−1 2 −1]/4.</summary>
internal enum Tap
{
    Low,
    Slope,
    Curve,
}

/// <summary>One of an octave's nine bands: the filter that runs down the columns, and the one that runs along the rows.</summary>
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

    /// <summary>This band's deviation, at an octave counted from 0, when the picture is white noise of deviation 1.</summary>
    public double NoiseGain(int octave) => Math.Sqrt(Energy(Down, octave) * Energy(Along, octave));

    /// <summary>The share of white noise's variance that this band holds.</summary>
    public double NoiseShare(int octave) =>
        Math.Pow(NoiseGain(octave), 2) * (Down == Tap.Slope ? 0.5 : 1) * (Along == Tap.Slope ? 0.5 : 1);

    private static double Energy(Tap tap, int octave)
    {
        var response = new Plane(33, 1) { [16, 0] = 1 };
        for (int finer = 0; finer <= octave; finer++)
        {
            response = new Band(Tap.Low, finer < octave ? Tap.Low : tap).Analyse(response, 1, 1 << finer);
        }

        return response.Samples.Sum(weight => weight * weight);
    }

    private Plane Filter(Plane plane, double[][] taps, int rowStep, int columnStep)
    {
        double[] down = taps[(int)Down], along = taps[(int)Along];
        return Line(Line(plane, down, 0, rowStep), along, columnStep, 0);
    }

    // Plain loops, because fitting runs this thousands of times.
    private static Plane Line(Plane plane, double[] taps, int right, int down)
    {
        var (width, height, from) = (plane.Width, plane.Height, plane.Samples);
        var result = new Plane(width, height, plane.MaxValue);
        double[] to = result.Samples;
        for (int y = 0; y < height; y++)
        {
            int before = Math.Max(y - down, 0) * width, row = y * width, after = Math.Min(y + down, height - 1) * width;
            for (int x = 0; x < width; x++)
            {
                to[row + x] = (taps[0] * from[before + Math.Max(x - right, 0)]) + (taps[1] * from[row + x])
                    + (taps[2] * from[after + Math.Min(x + right, width - 1)]);
            }
        }

        return result;
    }
}
