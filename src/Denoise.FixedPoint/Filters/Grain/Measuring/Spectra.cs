using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>Tells noise from texture by the shape of a <see cref="GrainNoise.Spectrum"/> whose second band is not 0.</summary>
internal static class Spectra
{
    // Far below any noise. It stands in for a band of 0 in a ratio.
    private const double Empty = 0.01;

    /// <summary>From 0 to 1, how surely the fine bands are white noise.</summary>
    public static double Whiteness(ReadOnlySpan<double> spectrum) => WhiteByFineRise.At(FineRise(spectrum))
        * NoPattern.At(FineRise(spectrum)) * WhiteByMiddleRise.At(MiddleRise(spectrum));

    /// <summary>
    /// The white noise that the finest two bands leave room for. Texture has about twice the power in the second that it has in
    /// the first, so their difference, where it is more than chance, is its part of the first.
    /// </summary>
    public static double WhitePart(ReadOnlySpan<double> spectrum)
    {
        double first = spectrum[0] * spectrum[0], second = spectrum[1] * spectrum[1];
        double white = Math.Sqrt(Math.Clamp(first - (second - (ChancePower * first)), 0, Math.Min(first, second)));
        return Math.Min(white, MiddleChance * spectrum[GrainNoise.MiddleBand]);
    }

    /// <summary>From 0 to 1, how surely a zone's flat blocks are noise alone, whether white or correlated.</summary>
    /// <remarks>The blocks of a caption are a zone of their own, whose spectrum levels off too. Only their gaps tell.</remarks>
    public static double Proof(ReadOnlySpan<double> spectrum, FlatBlocks flat, int countStep)
    {
        double isWhite = Whiteness(spectrum) * EnoughForWhite.At(flat.Count);
        double levelsOff = LevelsOff.At(CoarseRise(spectrum)) * MostlyFlat.At(flat.Share) * EnoughForCorrelated.At(flat.Count)
            * NoPattern.At(FineRise(spectrum));
        return Math.Max(isWhite, levelsOff) * (1 - Gaps(spectrum, flat, countStep));
    }

    /// <summary>From 0 to 1, how surely even the flattest blocks are texture.</summary>
    public static double Texture(ReadOnlySpan<double> spectrum, double flatShare)
    {
        double surely = Math.Max(
            TextureBySteepening.At(CoarseRise(spectrum) / FineRise(spectrum) / flatShare),
            TextureByCoarseRise.At(CoarseRise(spectrum)) * (1 - MostlyFlat.At(flatShare)));
        return Math.Max(surely, AmbiguousShare * FewFlat.At(flatShare) * AmbiguousByMiddleRise.At(MiddleRise(spectrum)));
    }

    /// <summary>
    /// The same for texture so fine that it rises as processed noise does. It has calm gaps that no encoder explains. Slight
    /// gaps count only if the spectrum also goes on rising. That alone is not enough, because noise on clouds rises too.
    /// </summary>
    public static double Gaps(ReadOnlySpan<double> spectrum, FlatBlocks flat, int countStep)
    {
        double risesSteadily = TextureBySteadyRise.At(CoarseRise(spectrum) / MiddleRise(spectrum));
        return Math.Max(Patchy.At(flat.Evenness), SlightlyPatchy.At(flat.Evenness) * risesSteadily)
            * (1 - WhiteByMiddleRise.At(MiddleRise(spectrum)))
            * UncodedByCounts.At(spectrum[0] / countStep) * UncodedByFineRise.At(FineRise(spectrum));
    }

    public static void MoveToward(Span<double> spectrum, double white, double share)
    {
        foreach (ref double band in spectrum)
        {
            band += share * (white - band);
        }
    }

    /// <summary>Noise levels off toward the coarse bands, where texture keeps rising: caps each step by the finest one.</summary>
    /// <param name="spectrum">What to cap.</param>
    /// <param name="smoothed">From 0 to 1, how far the finest bands hold only rounding, and so say nothing of the rest.</param>
    public static void CapRises(Span<double> spectrum, double smoothed)
    {
        double rise = Math.Sqrt(Math.Max(1, FineRise(spectrum)));
        spectrum[0] = Math.Min(spectrum[0], spectrum[1]);
        for (int band = 2; band < spectrum.Length; band++)
        {
            double most = Math.Max(band <= GrainNoise.MiddleBand ? rise : Math.Sqrt(rise), SmoothedChromaRise * smoothed);
            spectrum[band] = Math.Min(spectrum[band], spectrum[band - 1] * most);
        }
    }

    private static double FineRise(ReadOnlySpan<double> spectrum) => spectrum[1] / Math.Max(spectrum[0], Empty);

    private static double MiddleRise(ReadOnlySpan<double> spectrum) => spectrum[GrainNoise.MiddleBand] / spectrum[1];

    private static double CoarseRise(ReadOnlySpan<double> spectrum) =>
        spectrum[^1] / Math.Max(spectrum[GrainNoise.MiddleBand], Empty);
}
