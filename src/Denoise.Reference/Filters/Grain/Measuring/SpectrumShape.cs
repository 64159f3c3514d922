namespace Denoise.Reference;

/// <summary>Tells noise from texture by how a spectrum rises from its fine bands to its coarse ones.</summary>
internal static class SpectrumShape
{
    /// <summary>0 at <paramref name="zero"/>, 1 at <paramref name="one"/>, and a straight line between.</summary>
    public static double Ramp(double value, double zero, double one) => Math.Clamp((value - zero) / (one - zero), 0, 1);

    /// <summary>From 0 to 1, how surely the fine bands are white noise.</summary>
    public static double Whiteness(double[] spectrum) =>
        Ramp(FineRise(spectrum), 1.28, 1.14) * NoPattern(spectrum) * Ramp(spectrum[3] / spectrum[1], 1.75, 1.35);

    /// <summary>Texture has about twice the power in the second band that it has in the first. 15% more may be chance.</summary>
    public static double WhitePart(double[] spectrum)
    {
        double first = Math.Pow(spectrum[0], 2), second = Math.Pow(spectrum[1], 2);
        return Math.Min(Math.Sqrt(Math.Clamp(first - (second - (1.15 * first)), 0, Math.Min(first, second))), 1.03 * spectrum[3]);
    }

    /// <summary>From 0 to 1, how surely flat blocks are noise alone: they are white, or many and level off.</summary>
    public static double Proof(double[] spectrum, double count, double share) => Math.Max(
        Whiteness(spectrum) * Ramp(count, 3, 8),
        Ramp(CoarseRise(spectrum), 1.5, 1.3) * MostlyFlat(share) * Ramp(count, 10, 20) * NoPattern(spectrum));

    /// <summary>From 0 to 1, how surely even the flattest blocks are texture.</summary>
    /// <remarks>Blurred noise and fine texture can have one spectrum, so with few flat blocks a part is left.</remarks>
    public static double Texture(double[] spectrum, double share) => Math.Max(
        Math.Max(
            Ramp(CoarseRise(spectrum) / FineRise(spectrum) / share, 3.25, 5.5),
            Ramp(CoarseRise(spectrum), 1.9, 2.3) * (1 - MostlyFlat(share))),
        0.35 * Ramp(share, 0.6, 0.45) * Ramp(spectrum[3] / spectrum[1], 2.15, 1.95));

    /// <summary>From 0 to 1, how surely blocks have calm gaps, as print and pebbles do, that no encoder explains.</summary>
    public static double Gaps(double[] spectrum, double evenness, int countStep)
    {
        double middleRise = spectrum[3] / spectrum[1], steady = Ramp(CoarseRise(spectrum) / middleRise, 0.9, 1);
        return Math.Max(Ramp(evenness, 0.43, 0.39), steady * Ramp(evenness, 0.49, 0.46)) * Ramp(middleRise, 1.35, 1.75)
            * Ramp(spectrum[0] / countStep, 1.5, 2.5) * Ramp(FineRise(spectrum), 4.2, 3.7);
    }

    public static double[] Toward(IEnumerable<double> spectrum, double white, double share) =>
        [.. spectrum.Select(sigma => double.Lerp(sigma, white, share))];

    /// <summary>Noise levels off toward the coarse bands, where texture keeps rising: caps each step by the finest one.</summary>
    /// <param name="spectrum">What to cap.</param>
    /// <param name="smoothed">From 0 to 1, how far the finest bands hold only rounding, and so say nothing of the rest.</param>
    public static double[] Capped(double[] spectrum, double smoothed)
    {
        double rise = Math.Max(1, FineRise(spectrum));
        double[] capped = [Math.Min(spectrum[0], spectrum[1]), .. spectrum[1..]];
        for (int i = 2; i < capped.Length; i++)
        {
            capped[i] = Math.Min(capped[i], capped[i - 1] * Math.Max(Math.Pow(rise, i < 4 ? 0.5 : 0.25), 3 * smoothed));
        }

        return capped;
    }

    private static double NoPattern(double[] spectrum) => Ramp(FineRise(spectrum), 0.7, 0.85);

    private static double MostlyFlat(double share) => Ramp(share, 0.5, 0.7);

    private static double FineRise(double[] spectrum) => spectrum[1] / Math.Max(spectrum[0], 0.01);

    private static double CoarseRise(double[] spectrum) => spectrum[5] / Math.Max(spectrum[3], 0.01);
}
