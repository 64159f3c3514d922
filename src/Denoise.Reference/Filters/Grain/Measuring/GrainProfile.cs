namespace Denoise.Reference;

/// <summary>The noise of one channel, in native levels. White noise of deviation σ reads σ in every band.</summary>
/// <param name="Spectrum">
/// From fine to coarse, for each of three octaves: the band that is curve both ways, then the band that is slope both ways.
/// </param>
/// <param name="ByBrightness">What the spectrum is multiplied by, at the centre of each of eight brightness zones.</param>
public sealed record GrainProfile(IReadOnlyList<double> Spectrum, IReadOnlyList<double> ByBrightness)
{
    internal const int Octaves = 3;
    internal const int Zones = 8;

    /// <summary>The deviation of a sample, over all bands and all of the picture.</summary>
    public double Sigma
    {
        get
        {
            var bands = from down in Enum.GetValues<Tap>() from along in Enum.GetValues<Tap>() select new Band(down, along);
            double details = Enumerable.Range(0, Octaves).Sum(octave =>
                bands.Where(band => band != Band.Low).Sum(band => band.NoiseShare(octave) * Math.Pow(In(band, octave), 2)));
            return Math.Sqrt(details + (Band.Low.NoiseShare(Octaves - 1) * Math.Pow(Coarsest, 2)));
        }
    }

    /// <summary>The level at which the first zone starts.</summary>
    internal double Darkest { get; init; }

    /// <summary>The levels that the zones cover together.</summary>
    internal double Range { get; init; } = 1;

    /// <summary>In counts, the fourth band where the noise is surely greatest.</summary>
    internal double Loudest { get; init; }

    /// <summary>From 0 to 1, how surely the picture has a pattern that alternates from one sample to the next.</summary>
    internal double Pattern { get; init; }

    /// <summary>From 0 for white noise to 1 for noise that a camera has processed.</summary>
    internal double Correlation => Spectrum[0] > 0 ? Math.Clamp(((Spectrum[3] / Spectrum[0]) - 1.5) / 2.5, 0, 1) : 0;

    /// <summary>From 0 for noise that was at most demosaiced, to 1 for noise that a camera has tried to remove.</summary>
    internal double Smoothing => Spectrum[0] > 0 ? SpectrumShape.Ramp(Spectrum[3] / Spectrum[0], 4, 7) : 0;

    // One step past the measured spectrum, where it is levelling off.
    private double Coarsest => Spectrum[4] > 0 ? Spectrum[5] * Math.Sqrt(Math.Clamp(Spectrum[5] / Spectrum[4], 1, 2)) : 0;

    public static GrainProfile White(double sigma) =>
        new([.. Enumerable.Repeat(sigma, 2 * Octaves)], [.. Enumerable.Repeat(1.0, Zones)]);

    /// <summary>A level's place among the zones, from 0 to 8. They are narrow in the dark, where noise changes fastest.</summary>
    internal double PlaceOf(double level)
    {
        double share = Math.Clamp((level - Darkest) / Range, 0, 1);
        return Zones * share * (2 - share);
    }

    /// <summary>Something of the factor at a level, along a straight line from one zone's middle to the next.</summary>
    internal double BetweenZones(double level, Func<double, double> ofFactor)
    {
        double place = Math.Clamp(PlaceOf(level) - 0.5, 0, Zones - 1);
        int below = Math.Min((int)place, Zones - 2);
        return double.Lerp(ofFactor(ByBrightness[below]), ofFactor(ByBrightness[below + 1]), place - below);
    }

    internal GrainProfile Toward(GrainProfile other, double share) => new(
        [.. Spectrum.Zip(other.Spectrum, (a, b) => double.Lerp(a, b, share))],
        [.. ByBrightness.Zip(other.ByBrightness, (a, b) => double.Lerp(a, b, share))])
    {
        Darkest = double.Lerp(Darkest, other.Darkest, share),
        Range = double.Lerp(Range, other.Range, share),
        Loudest = double.Lerp(Loudest, other.Loudest, share),
        Pattern = double.Lerp(Pattern, other.Pattern, share),
    };

    internal GrainProfile Times(double factor) => this with { Spectrum = [.. Spectrum.Select(sigma => sigma * factor)] };

    /// <summary>The noise in any band, read off the spectrum at the band's frequency.</summary>
    internal double In(Band band, int octave)
    {
        double curves = Spectrum[2 * octave], slopes = Spectrum[(2 * octave) + 1];
        return (band.Down, band.Along) switch
        {
            (Tap.Curve, Tap.Curve) => curves,
            (Tap.Slope, Tap.Slope) => slopes,
            (Tap.Slope, Tap.Curve) or (Tap.Curve, Tap.Slope) => Math.Sqrt(curves * slopes),
            (Tap.Low, Tap.Curve) or (Tap.Curve, Tap.Low) => Math.Pow(curves, 0.25) * Math.Pow(slopes, 0.75),
            _ => octave + 1 < Octaves ? Spectrum[(2 * octave) + 2] : Coarsest,
        };
    }
}
