using static Denoise.FixedPoint.ImpulseTally;
using static Denoise.FixedPoint.ImpulseTuning;

namespace Denoise.FixedPoint;

/// <summary>Reads the rates of salt and of pepper from an <see cref="ImpulseTally"/>.</summary>
/// <param name="counts">The tally.</param>
/// <param name="evidence">The share of the usual evidence that is enough.</param>
internal readonly struct ExtremeRates(double[] counts, double evidence)
{
    public (double Pepper, double Salt, bool MostlyWhite) Read()
    {
        bool mostlyWhite = counts[White + All] > counts[Black + All];
        double pepper = Sparse(Black, White), salt = Sparse(White, Black);
        if (mostlyWhite)
        {
            ReadDense(White, Black, AmidWhite, ref salt, ref pepper);
        }
        else
        {
            ReadDense(Black, White, AmidBlack, ref pepper, ref salt);
        }

        return (pepper, salt, mostlyWhite);
    }

    // A dark picture cannot show its pepper, nor a printed page its salt. The other extreme then speaks for both.
    private double Sparse(int group, int other) => counts[group + Clear] >= LeastClearShare * counts[other + Clear]
        ? LoneRate(counts.AsSpan(group))
        : Math.Min(LoneRate(counts.AsSpan(other)), counts[group + All] / counts[Samples]);

    private double LoneRate(ReadOnlySpan<double> group)
    {
        double lone = ImpulseReader.WithoutStars(group[Lone], group[BareLone]), beside = group[Beside];
        double rate = (lone - (beside / LonePerBeside)) / group[Clear];
        return lone >= FewestImpulses * evidence && lone > LonePerBeside * evidence * beside
            && rate >= LeastRate * evidence && rate < MostLoneRate
            && !ImpulseReader.IsPattern(group[Lone], group[LoneRepeated], group[Clear]) ? rate : 0;
    }

    // Where the commoner extreme leaves few samples with eight clear neighbours, its rate between two of them stands in.
    private void ReadDense(int group, int other, int amidGroup, ref double rate, ref double otherRate)
    {
        ReadOnlySpan<double> amid = counts.AsSpan(amidGroup);
        double between = amid[Between], spared = between - amid[Struck];
        if (counts[group + Clear] >= Math.Max(DenseClearShare * counts[other + Clear], DenseClearSamples)
            || spared < FewestSpared * evidence)
        {
            return;
        }

        // Print and the edges of true areas run one way or the other, and thin strokes leave no sample clear or lone.
        double sparedRate = spared / between, sparedUnder = 1 - (amid[UnderStruck] / Math.Max(amid[Under], 1));
        double sparedAslant = 1 - (amid[AslantStruck] / Math.Max(amid[Aslant], 1));
        double predictedLone = between * Chance.Power(sparedRate, 6);
        bool isIndependent = Agrees(sparedUnder, sparedRate, spared)
            && Agrees(sparedAslant, sparedUnder, Math.Max(amid[Under] - amid[UnderStruck], 1))
            && counts[group + Lone] + LoneSlack > evidence * LeastLoneShare * predictedLone
            && (counts[group + Clear] + LoneSlack) * (1 - sparedRate) > evidence * LeastLoneShare * predictedLone;

        // What is spared must be a picture: not the tail of clipped grain, nor random impulses on a blank ground.
        bool isPicture = amid[NearlyStruck] - amid[Struck] < MostBesideShare * spared && amid[Alike] > LeastAlikeShare * between;
        if (isIndependent && isPicture && sparedRate is > LeastSparedRate and < MostSparedRate)
        {
            double opposite = amid[Opposite] / between;
            (rate, otherRate) = (1 - sparedRate, opposite > MostFalseOpposite ? opposite : Math.Min(opposite, otherRate));
        }
    }

    private bool Agrees(double rate, double expected, double spared) =>
        Math.Abs(rate - expected) < expected * (DirectionSlack + (DirectionDeviations / Math.Sqrt(spared))) / evidence;
}
