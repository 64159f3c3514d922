namespace Denoise.Reference;

/// <summary>The noise of one channel, in native levels. White noise of deviation σ reads σ in every band.</summary>
/// <param name="Spectrum">
/// From fine to coarse, for each of three levels: the band that is curve both ways, then the band that is slope both ways.
/// </param>
/// <param name="ByBrightness">What the spectrum is multiplied by, at the centre of each of eight brightness zones.</param>
public sealed record GrainProfile(IReadOnlyList<double> Spectrum, IReadOnlyList<double> ByBrightness)
{
    internal const int Levels = 3;
    internal const int Zones = 8;

    /// <summary>The deviation of a sample, over all bands and all of the picture.</summary>
    public double Sigma
    {
        get
        {
            var bands = from down in Enum.GetValues<Tap>() from along in Enum.GetValues<Tap>() select new Band(down, along);
            double details = Enumerable.Range(0, Levels).Sum(level =>
                bands.Where(band => band != Band.Low).Sum(band => band.NoiseShare(level) * Math.Pow(In(band, level), 2)));
            return Math.Sqrt(details + (Band.Low.NoiseShare(Levels - 1) * Math.Pow(Coarsest, 2)));
        }
    }

    /// <summary>From 0 where the flattest blocks were taken for noise to 1 where they were taken for texture.</summary>
    internal double Texture { get; init; }

    /// <summary>From 0 for white noise to 1 for noise that a camera has processed.</summary>
    internal double Correlation => Spectrum[0] > 0 ? Math.Clamp(((Spectrum[3] / Spectrum[0]) - 1.5) / 2.5, 0, 1) : 0;

    // One step past the measured spectrum, where it is levelling off.
    private double Coarsest => Spectrum[4] > 0 ? Spectrum[5] * Math.Sqrt(Math.Clamp(Spectrum[5] / Spectrum[4], 1, 2)) : 0;

    public static GrainProfile White(double sigma) =>
        new([.. Enumerable.Repeat(sigma, 2 * Levels)], [.. Enumerable.Repeat(1.0, Zones)]);

    /// <summary>A level's place among the zones, from 0 to 8. They are narrow in the dark, where noise changes fastest.</summary>
    internal static double ZoneOf(double level, int maxValue)
    {
        double share = level / RangeOf(maxValue);
        return Zones * share * (2 - share);
    }

    /// <summary>The levels that a sample's bits can hold.</summary>
    internal static double RangeOf(int maxValue) => Math.Pow(2, Math.Ceiling(Math.Log2(maxValue + 1)));

    internal GrainProfile Times(double factor) => this with { Spectrum = [.. Spectrum.Select(sigma => sigma * factor)] };

    /// <summary>The noise in any band, read off the spectrum at the band's frequency.</summary>
    internal double In(Band band, int level)
    {
        double curves = Spectrum[2 * level], slopes = Spectrum[(2 * level) + 1];
        return (band.Down, band.Along) switch
        {
            (Tap.Curve, Tap.Curve) => curves,
            (Tap.Slope, Tap.Slope) => slopes,
            (Tap.Slope, Tap.Curve) or (Tap.Curve, Tap.Slope) => Math.Sqrt(curves * slopes),
            (Tap.Low, Tap.Curve) or (Tap.Curve, Tap.Low) => Math.Pow(curves, 0.25) * Math.Pow(slopes, 0.75),
            _ => level + 1 < Levels ? Spectrum[(2 * level) + 2] : Coarsest,
        };
    }

    /// <summary>
    /// The reciprocal of <see cref="ByBrightness"/> at a place among the zones: a straight line between centres.
    /// </summary>
    internal double SensitivityAt(double zone)
    {
        double place = Math.Clamp(zone - 0.5, 0, Zones - 1);
        int below = Math.Min((int)place, Zones - 2);
        return double.Lerp(1 / ByBrightness[below], 1 / ByBrightness[below + 1], place - below);
    }
}
