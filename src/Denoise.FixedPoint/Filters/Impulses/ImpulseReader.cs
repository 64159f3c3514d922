using static Denoise.FixedPoint.ImpulseTally;
using static Denoise.FixedPoint.ImpulseTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Reads the kind and density of impulses from an <see cref="ImpulseTally"/>. Impulses strike independently, so their rate among
/// calm neighbours is their rate everywhere, and texture and saturated areas are never asked.
/// </summary>
/// <param name="counts">The tally.</param>
/// <param name="range">What it was counted by.</param>
/// <param name="earlier">The kind that the frame before had.</param>
internal readonly struct ImpulseReader(double[] counts, LevelRange range, ImpulseKind earlier)
{
    private double Evidence => earlier == ImpulseKind.None ? 1 : EvidenceToStay;

    public ImpulseReading Read()
    {
        var (pepper, salt, mostlyWhite) = new ExtremeRates(counts, Evidence).Read();
        double extremes = Math.Min(pepper + salt, 1);
        if (extremes > LeastDitherDensity && counts[Black + All] + counts[White + All] > counts[Samples] - 1)
        {
            return default;
        }

        bool isFlat = counts[Flat + Calm] >= Math.Max(LeastFlatShare * counts[Gentle + Calm], FewestCalm);
        ReadOnlySpan<double> calm = counts.AsSpan(isFlat ? Flat : Gentle);
        double total = Math.Max(calm[Calm], 1), far = WithoutStars(calm[Far], calm[BareFar]);
        double near = Math.Max(WithoutStars(calm[Off], calm[BareOff]) - far, 0);
        bool hasOutliers = HasHeavyTail(far, near, total, isFlat)
            && !IsPattern(counts[Gentle + Off], counts[Gentle + OffRepeated], counts[Gentle + Calm]);
        double random = hasOutliers ? (far + Math.Min(near, NearPerFar * far)) / total / ShareOff : 0;

        ImpulseReading reading;
        if (extremes > Math.Min(ExtremesPerRandom * random, SureExtremeDensity))
        {
            reading = new(ImpulseKind.SaltAndPepper, extremes) { Pepper = pepper, Salt = salt, MostlyWhite = mostlyWhite };
        }
        else if (random == 0)
        {
            return default;
        }
        else
        {
            double leastShare = earlier == ImpulseKind.BitErrors ? LeastOneBitShareToStay : LeastOneBitShare;
            reading = calm[OneBit] > leastShare * calm[Far] && range.Bits >= FewestBitsToFlip
                ? new(ImpulseKind.BitErrors, 1 - Chance.Power(1 - (far / total), range.Bits))
                : new(ImpulseKind.RandomValued, Math.Min(random + extremes, 1));
        }

        double moved = reading.Kind == ImpulseKind.BitErrors ? BitsThatMove * far / total : reading.Density;
        return reading with
        {
            Grain = moved > MostMovedForGrain || total < FewestCalm ? 0 : Grain(calm[Close] / total / (1 - moved)),
            DarkShare = reading.Kind == ImpulseKind.SaltAndPepper
                ? DarkShareOfExtremes(pepper / (pepper + salt))
                : calm[OffBelow] / calm[Off],
        };
    }

    /// <summary>A count of bright samples without the stars that its bare count shows.</summary>
    public static double WithoutStars(double count, double bare) =>
        count - bare > StarDeviations * Math.Sqrt(count) ? Math.Max(count - (StarsPerHalo * (count - bare)), 0) : count;

    /// <summary>Whether outliers repeat two samples away, as the colours of an unmarked mosaic do and impulses do not.</summary>
    public static bool IsPattern(double outliers, double repeated, double asked)
    {
        double byChance = outliers * Chance.Power(Math.Min(outliers / Math.Max(asked, 1), MostLoneRate), 2);
        return repeated - byChance > (MostRepeatedShare * outliers) + (RepeatDeviations * Math.Sqrt(byChance + 1));
    }

    private static int Grain(double closeShare) => (int)Math.Clamp(
        Math.Floor((GrainPerOdds * Math.Sqrt(Math.Max((1 / (closeShare * closeShare)) - 1, 0))) - TextureParts), 0,
            MostGrainParts);

    // Grain and texture thin out fast with distance. Impulses do not.
    private bool HasHeavyTail(double far, double near, double total, bool isFlat)
    {
        if (far < FewestImpulses * Evidence || far / total < (isFlat ? LeastRate : LeastRateInGrain) * Evidence)
        {
            return false;
        }

        bool isBeyondGrain = far * total > GrainTail * Evidence * (near + far) * (near + far);
        double clipped = Math.Max(counts[Black + All], counts[White + All]) / counts[Samples];
        return (SureNearPerFar - (clipped * (SureNearPerFar - SureNearPerFarAtExtreme))) * far > Evidence * near
            || (isBeyondGrain && (MostNearPerFar * far > Evidence * near || far / total > LeastRateInGrain));
    }

    // A dark picture is only assumed to have pepper, and its clipped black is no sign of a faulty link.
    private double DarkShareOfExtremes(double pepperShare) =>
        counts[Black + Clear] >= LeastClearShare * counts[White + Clear] || counts[White + Lone] == 0 ? pepperShare : 0;
}
