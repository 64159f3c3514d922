namespace Denoise.FixedPoint;

/// <summary>The grain of one channel, in native levels. White noise of deviation σ reads σ in every band.</summary>
/// <remarks>
/// Like all that follows from it, it uses only arithmetic and square roots, which every processor rounds alike.
/// </remarks>
internal sealed class GrainNoise
{
    public const int Bands = 2 * Octaves.Count, Zones = 8;

    /// <summary>
    /// The band that says best how much noise shows: camera noise is at its full strength there, and texture is not.
    /// </summary>
    public const int MiddleBand = 3;

    public GrainNoise() => SetWhite(0);

    /// <summary>
    /// From fine to coarse, for each octave: the band that is curve both ways, then the band that is slope both ways.
    /// </summary>
    public double[] Spectrum { get; } = new double[Bands];

    /// <summary>What the noise is multiplied by in the middle of each zone of brightness.</summary>
    public double[] ByBrightness { get; } = new double[Zones];

    /// <summary>The level at which the first zone starts. Zones follow the picture, so that an offset changes nothing.</summary>
    public double Darkest { get; set; }

    /// <summary>The levels that the zones cover together.</summary>
    public double Range { get; set; }

    /// <summary>In counts, the middle band where the noise is surely greatest.</summary>
    public double Loudest { get; set; }

    /// <summary>From 0 to 1, how surely the picture has a pattern that alternates from one sample to the next.</summary>
    public double Pattern { get; set; }

    /// <summary>The deviation of a sample, over all bands and all of the picture.</summary>
    public double Sigma
    {
        get
        {
            double variance = 0;
            for (int band = 0; band < 9 * Octaves.Count; band++)
            {
                var (octave, down, along) = (band / 9, (Tap)(band / 3 % 3), (Tap)(band % 3));
                bool isSplitAgain = down == Tap.Low && along == Tap.Low && octave < Octaves.Coarsest;
                double deviation = isSplitAgain ? 0 : Deviation(octave, down, along);

                // A slope's taps are √2 times those that would keep the energy.
                variance += deviation * deviation / (down == Tap.Slope ? 2 : 1) / (along == Tap.Slope ? 2 : 1);
            }

            return Math.Sqrt(variance);
        }
    }

    /// <summary>From 0 for white noise to 1 for noise that a camera has processed.</summary>
    public double Correlation => GrainTuning.Correlated.At(Rise);

    /// <summary>From 0 for noise that was at most demosaiced, to 1 for noise that a camera has tried to remove.</summary>
    public double Smoothing => GrainTuning.SmoothedByCamera.At(Rise);

    private double Rise => Spectrum[0] > 0 ? Spectrum[MiddleBand] / Spectrum[0] : 0;

    /// <summary>The brightness in the middle of a zone, from 0 to 1.</summary>
    public static double ZoneCentre(int zone) => 1 - Math.Sqrt(1 - ((zone + 0.5) / Zones));

    /// <summary>A level's place among the zones, from 0 to 8. They are narrow in the dark, where noise changes fastest.</summary>
    public double PlaceOf(double level)
    {
        double brightness = Math.Clamp((level - Darkest) / Range, 0, 1);
        return Zones * brightness * (2 - brightness);
    }

    /// <summary>
    /// What the noise is multiplied by at a level. Its reciprocal runs straight from one zone's middle to the next.
    /// </summary>
    public double FactorAt(double level)
    {
        double place = Math.Clamp(PlaceOf(level) - 0.5, 0, Zones - 1);
        int below = Math.Min((int)place, Zones - 2);
        return 1 / (((below + 1 - place) / ByBrightness[below]) + ((place - below) / ByBrightness[below + 1]));
    }

    /// <summary>The deviation of any band, read off the spectrum at the band's frequency.</summary>
    public double Deviation(int octave, Tap down, Tap along)
    {
        double curves = Spectrum[2 * octave], slopes = Spectrum[(2 * octave) + 1], between = Math.Sqrt(curves * slopes);
        bool hasLow = down == Tap.Low || along == Tap.Low, hasCurve = down == Tap.Curve || along == Tap.Curve;
        return Octaves.WhiteGain(octave, down, along) * (
            hasLow && hasCurve ? Math.Sqrt(between * slopes)
            : hasLow && octave < Octaves.Coarsest ? Spectrum[(2 * octave) + 2]
            : hasLow ? (curves > 0 ? slopes * Math.Sqrt(Math.Clamp(slopes / curves, 1, 2)) : 0)
            : down != along ? between
            : hasCurve ? curves
            : slopes);
    }

    public void SetWhite(double sigma)
    {
        Array.Fill(Spectrum, sigma);
        Array.Fill(ByBrightness, 1);
        (Darkest, Range, Loudest, Pattern) = (0, 1, 0, 0);
    }

    public void MoveToward(GrainNoise other, double share)
    {
        for (int band = 0; band < Bands; band++)
        {
            Spectrum[band] = Move(Spectrum[band], other.Spectrum[band]);
        }

        for (int zone = 0; zone < Zones; zone++)
        {
            ByBrightness[zone] = Move(ByBrightness[zone], other.ByBrightness[zone]);
        }

        (Darkest, Range) = (Move(Darkest, other.Darkest), Move(Range, other.Range));
        (Loudest, Pattern) = (Move(Loudest, other.Loudest), Move(Pattern, other.Pattern));

        double Move(double value, double toward) => (value * (1 - share)) + (toward * share);
    }
}
