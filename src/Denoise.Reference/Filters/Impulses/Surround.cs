namespace Denoise.Reference;

/// <summary>Whether the impulse filters round each mean to a level, as they are defined, or keep its fraction.</summary>
public enum Means
{
    Rounded,

    /// <summary>For measuring what the rounding costs.</summary>
    Unrounded,
}

/// <summary>What the samples round one position say about it. The plane is mirrored at its edges.</summary>
internal readonly struct Surround
{
    private readonly Means means;
    private readonly double n, s, w, e, nw, ne, sw, se, farN, farS, farW, farE;

    public Surround(Plane plane, int x, int y, Means means = Means.Rounded)
    {
        this.means = means;
        double At(int right, int down) => Mirrored(plane, x + right, y + down);
        (n, s, w, e) = (At(0, -1), At(0, 1), At(-1, 0), At(1, 0));
        (nw, ne, sw, se) = (At(-1, -1), At(1, -1), At(-1, 1), At(1, 1));
        (farN, farS, farW, farE) = (At(0, -2), At(0, 2), At(-2, 0), At(2, 0));
    }

    public double[] Neighbours => [nw, n, ne, w, e, sw, s, se];

    /// <summary>The mean of the four nearest.</summary>
    public double Nearest => Mean(w, e, n, s);

    /// <summary>The median of the four nearest.</summary>
    public double Median =>
        Up(Math.Max(Math.Min(w, e), Math.Min(n, s)), Math.Min(Math.Max(w, e), Math.Max(n, s)));

    /// <summary>The mean step between adjacent neighbours, round the ring.</summary>
    public double Contrast => Down(
        Mean(Math.Abs(nw - n), Math.Abs(n - ne), Math.Abs(sw - s), Math.Abs(s - se)),
        Mean(Math.Abs(nw - w), Math.Abs(w - sw), Math.Abs(ne - e), Math.Abs(e - se)));

    /// <summary>The nearest four's mean, bent along a diagonal edge.</summary>
    public double Smooth => Nearest + Up(AlongDiagonal, Corners) - Corners;

    /// <summary>An interpolation that follows edges and continues the curvature of the outer samples.</summary>
    public double Sharp =>
        Steer(Nearest, Up(w, e), Up(n, s), RowStep, ColumnStep, 8)
        + Up(Nearest, AlongDiagonal) - Up(Corners, Down(Corners, Mean(farW, farE, farN, farS)));

    /// <summary>How badly <see cref="Sharp"/> may miss: curvature, the step along the best direction, and outer steps.</summary>
    public double Roughness
    {
        get
        {
            double curvature = Mean(
                Math.Abs(n - Up(nw, ne)), Math.Abs(s - Up(sw, se)), Math.Abs(w - Up(nw, sw)), Math.Abs(e - Up(ne, se)));
            double outward = Mean(Math.Abs(n - farN), Math.Abs(s - farS), Math.Abs(w - farW), Math.Abs(e - farE));
            double along = Math.Min(Math.Min(RowStep, ColumnStep), Math.Min(FallingStep, RisingStep));
            return Down(curvature, Up(along, outward));
        }
    }

    private double Corners => Mean(nw, se, ne, sw);

    private double AlongDiagonal => Steer(Corners, Up(nw, se), Up(ne, sw), FallingStep, RisingStep, 2);

    private double RowStep => Up(Math.Abs(nw - ne), Math.Abs(sw - se));

    private double ColumnStep => Up(Math.Abs(nw - sw), Math.Abs(ne - se));

    private double FallingStep => Up(Math.Abs(w - s), Math.Abs(n - e));

    private double RisingStep => Up(Math.Abs(w - n), Math.Abs(s - e));

    /// <summary>A sample of the plane reflected about its first and last rows and columns.</summary>
    public static double Mirrored(Plane plane, int x, int y) => plane[Reflect(x, plane.Width), Reflect(y, plane.Height)];

    /// <summary>How far a level is from the nearest mean of two opposite neighbours. It is small on a thin line.</summary>
    public double DistanceFromLines(double level) => Math.Min(
        Math.Min(Math.Abs(level - Up(w, e)), Math.Abs(level - Up(n, s))),
        Math.Min(Math.Abs(level - Up(nw, se)), Math.Abs(level - Up(ne, sw))));

    public double Up(double a, double b) => -Floor(-(a + b) / 2);

    public double Down(double a, double b) => Floor((a + b) / 2);

    public double Floor(double value) => means == Means.Rounded ? Math.Floor(value) : value;

    private static int Reflect(int index, int length) =>
        length == 1 ? 0
        : index < 0 ? Reflect(-index, length)
        : index >= length ? Reflect((2 * (length - 1)) - index, length)
        : index;

    // Rounding up and then down leaves no bias.
    private double Mean(double a, double b, double c, double d) => Down(Up(a, b), Up(c, d));

    // From a mean toward the direction with the smaller step, by at most a fraction of the steps' difference.
    private double Steer(double mean, double first, double second, double firstStep, double secondStep, int divisor)
    {
        double limit = Floor(Math.Abs(firstStep - secondStep) / divisor);
        return Math.Clamp(firstStep <= secondStep ? first : second, mean - limit, mean + limit);
    }
}
