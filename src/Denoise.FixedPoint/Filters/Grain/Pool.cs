namespace Denoise.FixedPoint;

/// <summary>A frame's settings for one pool of magnitudes, which decides how much of its bands is grain.</summary>
/// <param name="DecayQ15">What the weight of a pair of rows is multiplied by as it moves up.</param>
/// <param name="TailLimit">The most that the rows above may add, so that a strong edge leaves no noisy trail below it.</param>
/// <param name="Knee">The pooled magnitude, times sensitivity / 4, from which nothing is removed.</param>
/// <param name="Ramp">How far below the knee all is removed.</param>
internal readonly record struct Pool(short DecayQ15, short TailLimit, short Knee, UnitRamp Ramp)
{
    /// <summary>The slope and the curve across upright edges, the same across level edges, and the four diagonal bands.</summary>
    public const int UprightSlope = 0, UprightCurve = 1, LevelSlope = 2, LevelCurve = 3, Diagonal = 4, Count = 5;

    // In deviations of the noise.
    private const double LargestTail = 4;

    // The next three are what tools/FitGrain prints. Knees and ramps are for slope, curve and diagonal bands, level by level.
    private static ReadOnlySpan<double> Knees => [2.04, 2.60, 2.31, 1.93, 2.06, 1.46, 1.87, 1.76, 1.77];

    private static ReadOnlySpan<double> Ramps => [0.92, 1.50, 1.25, 0.70, 1.00, 0.40, 0.61, 0.97, 0.64];

    private static ReadOnlySpan<double> Decays => [0.46, 0.31, 0.23];

    /// <param name="pool">Which of the five.</param>
    /// <param name="level">Which level.</param>
    /// <param name="noise">The noise to remove, in native levels.</param>
    /// <param name="scale">Working values for each native level.</param>
    public static Pool For(int pool, int level, GrainNoise noise, double scale)
    {
        double ofNoise = scale * (pool == Diagonal
            ? noise.Deviation(level, Tap.Slope, Tap.Slope) + (2 * noise.Deviation(level, Tap.Slope, Tap.Curve))
                + noise.Deviation(level, Tap.Curve, Tap.Curve)
            : noise.Deviation(level, Tap.Low, pool is UprightSlope or LevelSlope ? Tap.Slope : Tap.Curve));
        int curve = (3 * level) + (pool == Diagonal ? 2 : pool % 2), columns = pool is LevelSlope or LevelCurve ? 5 : 3;
        double decay = Decays[pool / 2], rowsAbove = 2 * decay / (1 - decay);
        double unit = ofNoise * (2 + rowsAbove) * columns / 4;
        return new(
            Whole(decay * (1 << 15)),
            Whole(LargestTail * rowsAbove * ofNoise * noise.LargestByBrightness),
            Whole(Knees[curve] * unit),
            new UnitRamp(Ramps[curve] * unit));
    }

    private static short Whole(double value) => (short)Math.Min(Math.Round(value), short.MaxValue);
}
