namespace Denoise.FixedPoint;

/// <summary>
/// How far single samples stray from their nearest four, in four bands of brightness, as shot noise grows with the light.
/// It takes the upper quartile, which stars and defects do not move and which black clipped at 0 still reaches.
/// </summary>
internal sealed class PixelNoiseEstimator(int white) : Estimator(Bands * Bins)
{
    public const int Bands = 4;

    // Misses of up to 18 bits, kept to four significant ones.
    private const int Bins = 128;
    private const int FewestSamples = 100;

    // A Gaussian's upper quartile of magnitude is 1.15 deviations, and 4c − the nearest four has √20 of them.
    private const double QuartilePerSigma = 5.14;

    private readonly int[] _quartileBins = new int[Bands];

    /// <summary>Whether nearly all of the picture is in the darkest band.</summary>
    public bool IsNight { get; private set; }

    /// <summary>The highest level of a band: an eighth, a quarter or half of white.</summary>
    public static int BandTop(int band, int white) => white >> (Bands - 1 - band);

    /// <summary>Counts a sample against the sum of its nearest four.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Add(long[] tally, int sample, int nearestSum, int white)
    {
        int level = nearestSum >> 2, miss = Math.Abs((4 * sample) - nearestSum), shift = Lane.BitLength(miss >> 4);
        int band = (level > BandTop(0, white) ? 1 : 0) + (level > BandTop(1, white) ? 1 : 0)
            + (level > BandTop(2, white) ? 1 : 0);
        tally[(band * Bins) + (8 * shift) + (miss >> shift)]++;
    }

    /// <summary>
    /// In native levels. It is never so small that a step of one level, or of a 1024th of white, is an outlier.
    /// </summary>
    public double Sigma(int band)
    {
        int bin = _quartileBins[band], shift = Math.Max((bin / 8) - 1, 0);
        double miss = ((bin - (8 * shift)) << shift) + (((1 << shift) - 1) / 2.0);
        return Math.Max(miss / QuartilePerSigma, Math.Max(1, white / 1024.0));
    }

    protected override void Update(ReadOnlySpan<long> totals, bool afresh)
    {
        Span<long> pooled = stackalloc long[Bins];
        pooled.Clear();
        for (int i = 0; i < totals.Length; i++)
        {
            pooled[i % Bins] += totals[i];
        }

        // Night begins at nine tenths and ends at eight, so that dusk does not flicker.
        IsNight = 10 * Sum(totals[..Bins]) > (IsNight && !afresh ? 8 : 9) * Sum(pooled);
        for (int band = 0; band < Bands; band++)
        {
            var own = totals.Slice(band * Bins, Bins);
            int bin = UpperQuartile(Sum(own) >= FewestSamples ? own : pooled);

            // A quartile on the edge of two bins must not flicker.
            if (afresh || Math.Abs(bin - _quartileBins[band]) > 1)
            {
                _quartileBins[band] = bin;
            }
        }
    }

    private static long Sum(ReadOnlySpan<long> counts)
    {
        long sum = 0;
        foreach (long count in counts)
        {
            sum += count;
        }

        return sum;
    }

    private static int UpperQuartile(ReadOnlySpan<long> counts)
    {
        long below = Sum(counts) * 3 / 4;
        for (int bin = 0; bin < Bins; bin++)
        {
            if ((below -= counts[bin]) < 0)
            {
                return bin;
            }
        }

        return 0;
    }
}
