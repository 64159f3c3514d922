using static Denoise.FixedPoint.ImpulseTally;

namespace Denoise.FixedPoint;

/// <summary>Tells from an <see cref="ImpulseTally"/> whether its outliers are stars.</summary>
internal readonly struct StarSigns(double[] counts)
{
    // Stars show in two ways that impulses do not: as faint peaks with no pits to match, and as outliers with raised neighbours.
    public bool AreStars(double far, double evidence)
    {
        // On a smooth sky, even a slightly raised neighbour says much.
        double haloed = counts[Smooth] > 0.9 * counts[Samples]
            ? 3 * Haloed(Smooth, SmoothOff)
            : Haloed(Flat + Calm, Flat + Off);
        double pits = counts[FaintPits], signs = counts[FaintPeaks] - pits + haloed;

        // Random levels on black give 0.3 faint peaks for each far one.
        double impulses = (far / 2) + ((counts[White + Lone] + counts[Black + Lone]) / 4);

        // The highlights of a dark photograph give the same signs, but it has more texture than even a crowded sky.
        double flat = counts[Flat + Calm];
        bool isSky = counts[Dim] > 0.75 * counts[Samples]
            && flat > (counts[Smooth] > 0.95 * flat ? 0.7 : 0.92) * counts[Samples];
        return isSky && signs > (impulses + Math.Sqrt(far + pits)) * (evidence < 1 ? 1.2 : 1);
    }

    // The outliers outside the calmest samples, beyond twice what chance puts there.
    private double Haloed(int calmest, int calmestOff)
    {
        double off = counts[Gentle + Off], shareOutside = 1 - (counts[calmest] / Math.Max(counts[Gentle + Calm], 1));
        return Math.Max(off - counts[calmestOff] - (2 * off * shareOutside), 0);
    }
}
