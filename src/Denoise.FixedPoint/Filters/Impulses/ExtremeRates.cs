using static Denoise.FixedPoint.ImpulseTally;

namespace Denoise.FixedPoint;

/// <summary>Reads the rates of salt and of pepper from an <see cref="ImpulseTally"/>.</summary>
internal readonly struct ExtremeRates(double[] counts)
{
    // Where the commoner extreme leaves few samples with eight clear neighbours, its rate between two of them stands in.
    public void ReadDense(int group, int other, int amidGroup, double evidence, ref double rate, ref double otherRate)
    {
        ReadOnlySpan<double> amid = counts.AsSpan(amidGroup);
        double between = amid[Between], spared = between - amid[Struck];
        if (counts[group + Clear] >= Math.Max(counts[other + Clear] / 4, 400) || spared < 16 * evidence)
        {
            return;
        }

        // Print and the edges of true areas run one way or the other, and leave no lone samples. Impulses strike regardless.
        double sparedRate = spared / between, sparedUnder = 1 - (amid[UnderStruck] / Math.Max(amid[Under], 1));
        bool isIndependent = Math.Abs(sparedUnder - sparedRate) < sparedRate * (0.1 + (3 / Math.Sqrt(spared))) / evidence
            && counts[group + Lone] + 3 > evidence * between * Chance.Power(sparedRate, 6) / 4;

        // What is spared must be a picture: not the tail of clipped grain, nor random impulses on a blank ground.
        bool isPicture = amid[NearlyStruck] - amid[Struck] < spared / 8 && amid[Alike] > 0.6 * between;
        if (isIndependent && isPicture && sparedRate is > 0.04 and < 0.95)
        {
            // Amid dense salt, true black looks like lone pepper.
            double opposite = amid[Opposite] / between;
            (rate, otherRate) = (1 - sparedRate, opposite > 0.1 ? opposite : Math.Min(opposite, otherRate));
        }
    }

    // A dark picture cannot show its pepper, nor a printed page its salt. The other extreme then speaks for both.
    public double Of(int group, int other, double evidence) => counts[group + Clear] >= counts[other + Clear] / 8
        ? SpikeRate(counts.AsSpan(group), evidence)
        : Math.Min(SpikeRate(counts.AsSpan(other), evidence), counts[group + All] / counts[Samples]);

    // The rate of lone extremes if it stands out from the levels beside them, as clipped grain does not. Well over a half is
    // a pattern, such as a halftone.
    private static double SpikeRate(ReadOnlySpan<double> group, double evidence)
    {
        double lone = group[Lone], beside = group[Beside] - lone, rate = (lone - (beside / 2)) / group[Clear];
        return lone >= 5 * evidence && lone > 2 * evidence * beside && rate >= 0.0001 * evidence && rate < 0.6 ? rate : 0;
    }
}
