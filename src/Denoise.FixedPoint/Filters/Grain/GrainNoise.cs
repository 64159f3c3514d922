namespace Denoise.FixedPoint;

/// <summary>The three filters that split a row or a column. See <see cref="Taps{V}"/>.</summary>
internal enum Tap
{
    Low,
    Slope,
    Curve,
}

/// <summary>The grain of one channel, in native levels. White noise of deviation σ reads σ in every band.</summary>
/// <remarks>
/// Like all that follows from it, it uses only arithmetic and square roots, which every processor rounds alike.
/// </remarks>
internal sealed class GrainNoise
{
    public const int Levels = 3, Bands = 2 * Levels, Zones = 8;

    /// <summary>
    /// The band that says best how much noise shows: camera noise is at its full strength there, and texture is not.
    /// </summary>
    public const int MiddleBand = 3;

    public GrainNoise() => SetWhite(0);

    /// <summary>
    /// From fine to coarse, for each level: the band that is curve both ways, then the band that is slope both ways.
    /// </summary>
    public double[] Spectrum { get; } = new double[Bands];

    /// <summary>What the noise is multiplied by at each <see cref="ZoneCentre"/>.</summary>
    public double[] ByBrightness { get; } = new double[Zones];

    /// <summary>The deviation of a sample, over all bands and all of the picture.</summary>
    public double Sigma
    {
        get
        {
            double variance = 0;
            for (int band = 0; band < 9 * Levels; band++)
            {
                var (level, down, along) = (band / 9, (Tap)(band / 3 % 3), (Tap)(band % 3));
                double deviation = down == Tap.Low && along == Tap.Low && level < Levels - 1 ? 0 : Deviation(level, down, along);

                // A slope's taps are √2 times those that would keep the energy.
                variance += deviation * deviation / (down == Tap.Slope ? 2 : 1) / (along == Tap.Slope ? 2 : 1);
            }

            return Math.Sqrt(variance);
        }
    }

    /// <summary>From 0 for white noise to 1 for noise that a camera has processed.</summary>
    public double Correlation => Spectrum[0] > 0 ? Math.Clamp(((Spectrum[MiddleBand] / Spectrum[0]) - 1.5) / 2.5, 0, 1) : 0;

    public double LargestByBrightness
    {
        get
        {
            double largest = 0;
            foreach (double factor in ByBrightness)
            {
                largest = Math.Max(largest, factor);
            }

            return largest;
        }
    }

    // For each level and tap, the sum of the squared weights with which it reads the picture along one axis.
    private static ReadOnlySpan<double> Energies =>
        [3.0 / 8, 1.0 / 2, 3.0 / 8, 11.0 / 64, 3.0 / 16, 7.0 / 64, 43.0 / 512, 11.0 / 128, 23.0 / 512];

    /// <summary>The zone of a brightness from 0 to under 1. Zones are narrow in the dark, where noise changes fastest.</summary>
    public static int ZoneOf(double brightness) => Math.Min((int)(Zones * brightness * (2 - brightness)), Zones - 1);

    /// <summary>The brightness in the middle of a zone, from 0 to 1.</summary>
    public static double ZoneCentre(int zone) => 1 - Math.Sqrt(1 - ((zone + 0.5) / Zones));

    /// <summary>A band's deviation under white noise of deviation 1.</summary>
    public static double WhiteGain(int level, Tap down, Tap along) =>
        Math.Sqrt(Energies[(3 * level) + (int)down] * Energies[(3 * level) + (int)along]);

    /// <summary>The deviation of any band, read off the spectrum at the band's frequency.</summary>
    public double Deviation(int level, Tap down, Tap along)
    {
        double curves = Spectrum[2 * level], slopes = Spectrum[(2 * level) + 1], between = Math.Sqrt(curves * slopes);
        bool hasLow = down == Tap.Low || along == Tap.Low, hasCurve = down == Tap.Curve || along == Tap.Curve;
        return WhiteGain(level, down, along) * (
            hasLow && hasCurve ? Math.Sqrt(between * slopes)
            : hasLow && level < Levels - 1 ? Spectrum[(2 * level) + 2]
            : hasLow ? (curves > 0 ? slopes * Math.Sqrt(Math.Clamp(slopes / curves, 1, 2)) : 0)
            : down != along ? between
            : hasCurve ? curves
            : slopes);
    }

    public void SetWhite(double sigma)
    {
        Array.Fill(Spectrum, sigma);
        Array.Fill(ByBrightness, 1);
    }

    public void MoveToward(GrainNoise other, double share)
    {
        Move(Spectrum, other.Spectrum);
        Move(ByBrightness, other.ByBrightness);

        void Move(double[] values, double[] toward)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = (values[i] * (1 - share)) + (toward[i] * share);
            }
        }
    }
}
