using static Denoise.FixedPoint.ImpulseTally;

namespace Denoise.FixedPoint;

/// <summary>What impulses do to the samples that they hit.</summary>
public enum ImpulseKind
{
    /// <summary>There are too few impulses to measure.</summary>
    None,

    /// <summary>They turn black or white.</summary>
    SaltAndPepper,

    /// <summary>They take any level.</summary>
    RandomValued,

    /// <summary>One of their bits flips.</summary>
    BitErrors,
}

/// <summary>The impulses of one channel.</summary>
/// <param name="Kind">What they do.</param>
/// <param name="Density">The share of samples hit, from 0 to 1.</param>
internal readonly record struct ImpulseReading(ImpulseKind Kind, double Density)
{
    /// <summary>The deviation of the noise beneath them, on the 8-bit scale, less a margin for fine texture.</summary>
    public int Grain { get; init; }

    /// <summary>The share of samples turned black.</summary>
    public double Pepper { get; init; }

    /// <summary>The share of samples turned white.</summary>
    public double Salt { get; init; }

    /// <summary>Whether the picture itself has more white than black.</summary>
    public bool MostlyWhite { get; init; }

    /// <summary>Whether they are so few, on so dark a picture, that they may as well be hot pixels among stars.</summary>
    public bool IsSparseAtNight { get; init; }
}

/// <summary>
/// Reads the density and kind of impulses from an <see cref="ImpulseProbe{T, V}"/>'s counts. Impulses strike independently, so
/// their rate among plain neighbours is their rate everywhere, and texture and saturated areas are never asked.
/// </summary>
internal sealed class ImpulseEstimator(int white) : Estimator(Length)
{
    // With fewer levels, an impulse cannot be told from detail.
    private const int LeastWhite = 15;

    // The share of uniformly random levels that land a fifth of the range or more from the truth, for a typical picture.
    private const double ShareOffByFifth = 0.66;

    private readonly double[] _counts = new double[Length];

    /// <summary>Follows the last few frames.</summary>
    public ImpulseReading Reading { get; private set; }

    /// <summary>
    /// The reading as it was when it last moved by enough to matter. A filter that follows this does not flicker.
    /// </summary>
    public ImpulseReading Settled { get; private set; }

    public static ImpulseEstimator Of(Channel channel) => channel.Share(() => new ImpulseEstimator(channel.MaxValue));

    protected override void Update(ReadOnlySpan<long> totals, bool afresh)
    {
        afresh |= HasJumped(totals, Black + Lone) || HasJumped(totals, White + Lone) || HasJumped(totals, Even + Far)
            || HasJumped(totals, AmidBlack + Struck) || HasJumped(totals, AmidWhite + Struck);
        for (int i = 0; i < _counts.Length; i++)
        {
            _counts[i] = afresh ? totals[i] : _counts[i] + ((totals[i] - _counts[i]) / 4);
        }

        // Impulses that have been seen need half the evidence to stay seen.
        Reading = white < LeastWhite ? default : Read(evidence: afresh || Reading.Kind == ImpulseKind.None ? 1 : 0.5);
        if (afresh || Reading.Kind != Settled.Kind || Math.Abs(Reading.Grain - Settled.Grain) > 2
            || Reading.IsSparseAtNight != Settled.IsSparseAtNight
            || Math.Abs(Reading.Density - Settled.Density) > 0.2 * Math.Min(Settled.Density, 0.4))
        {
            Settled = Reading;
        }
    }

    // By more than chance moves a count.
    private bool HasJumped(ReadOnlySpan<long> totals, int index) =>
        Math.Abs(totals[index] - _counts[index]) > 5 * Math.Sqrt(Math.Max(totals[index], _counts[index]));

    private ImpulseReading Read(double evidence)
    {
        bool mostlyWhite = _counts[White + All] > _counts[Black + All];
        double pepper = ExtremeRate(Black, White, evidence), salt = ExtremeRate(White, Black, evidence);
        if (mostlyWhite)
        {
            ReadDense(White, Black, AmidWhite, evidence, ref salt, ref pepper);
        }
        else
        {
            ReadDense(Black, White, AmidBlack, evidence, ref pepper, ref salt);
        }

        double extremes = Math.Min(pepper + salt, 1);

        // Dense dots with no grey between them are dithering.
        if (extremes > 0.2 && _counts[Black + All] + _counts[White + All] > _counts[Samples] - 1)
        {
            return default;
        }

        bool enoughFlat = _counts[Flat + Calm] >= Math.Max(_counts[Even + Calm] / 8, 64);
        ReadOnlySpan<double> calm = _counts.AsSpan(enoughFlat ? Flat : Even);
        double total = Math.Max(calm[Calm], 1), far = calm[Far], near = calm[Off] - far, farRate = far / total;

        // Grain and texture thin out fast with distance. Impulses do not.
        bool heavyTail = 4 * far > evidence * near || (farRate > 0.001 && far * total > 2 * evidence * near * near);
        bool present = far >= 5 * evidence && farRate >= (enoughFlat ? 0.0001 : 0.001) * evidence && heavyTail;
        double random = present ? (far + Math.Min(near, 1.5 * far)) / total / ShareOffByFifth : 0;

        ImpulseReading reading;
        if (extremes > Math.Min(8 * random, 0.3))
        {
            reading = new(ImpulseKind.SaltAndPepper, extremes) { Pepper = pepper, Salt = salt, MostlyWhite = mostlyWhite };
        }
        else if (!present)
        {
            return default;
        }
        else
        {
            double topBitShare = evidence < 1 && Reading.Kind == ImpulseKind.BitErrors ? 0.4 : 0.55;
            reading = calm[TopBit] > topBitShare * far && white >= byte.MaxValue && int.IsPow2(white + 1)
                ? new(ImpulseKind.BitErrors, 1 - Chance.Power(1 - farRate, Lane.BitLength(white)))
                : new(ImpulseKind.RandomValued, Math.Min(random + extremes, 1));
        }

        // Bit errors are mostly faint too, but stars do not crowd at half of white.
        bool isSurelyBits = reading.Kind == ImpulseKind.BitErrors && calm[TopBit] > (far / 4) + (1.3 * Math.Sqrt(far));
        if (!isSurelyBits && extremes < 0.05 && AreStars(far, evidence))
        {
            return default;
        }

        // Once it holds, it holds a little longer, so that stars do not blink.
        bool wasSparse = evidence < 1 && Reading.IsSparseAtNight;
        reading = reading with
        {
            IsSparseAtNight = _counts[Dark] > (wasSparse ? 0.88 : 0.92) * _counts[Samples]
                && farRate + extremes < (wasSparse ? 0.005 : 0.004),
        };

        // Only a sample's top five bits move it out of the close count.
        double moved = reading.Kind == ImpulseKind.BitErrors ? 5 * far / total : reading.Density;
        return moved > 0.35 || total < 64 ? reading : reading with { Grain = Grain(calm[Close] / total / (1 - moved)) };
    }

    // Stars show in two ways that impulses do not: as faint peaks with no pits to match, and as outliers with raised neighbours.
    private bool AreStars(double far, double evidence)
    {
        // On a smooth sky, even a slightly raised neighbour says much.
        double haloed = _counts[Smooth] > 0.9 * _counts[Samples]
            ? 3 * Haloed(Smooth, SmoothOff)
            : Haloed(Flat + Calm, Flat + Off);
        double pits = _counts[FaintPits], signs = _counts[FaintPeaks] - pits + haloed;

        // Random levels on black give 0.3 faint peaks for each far one.
        double impulses = (far / 2) + ((_counts[White + Lone] + _counts[Black + Lone]) / 4);

        // The highlights of a dark photograph give the same signs, but it has more texture than even a crowded sky.
        double flat = _counts[Flat + Calm];
        bool isSky = _counts[Dim] > 0.75 * _counts[Samples]
            && flat > (_counts[Smooth] > 0.95 * flat ? 0.7 : 0.92) * _counts[Samples];
        return isSky && signs > (impulses + Math.Sqrt(far + pits)) * (evidence < 1 ? 1.2 : 1);
    }

    // The outliers outside the calmest samples, beyond twice what chance puts there.
    private double Haloed(int calmest, int calmestOff)
    {
        double off = _counts[Even + Off], shareOutside = 1 - (_counts[calmest] / Math.Max(_counts[Even + Calm], 1));
        return Math.Max(off - _counts[calmestOff] - (2 * off * shareOutside), 0);
    }

    // Where the commoner extreme leaves few samples with eight clear neighbours, its rate between two of them stands in.
    private void ReadDense(int group, int other, int amidGroup, double evidence, ref double rate, ref double otherRate)
    {
        ReadOnlySpan<double> amid = _counts.AsSpan(amidGroup);
        double between = amid[Between], spared = between - amid[Struck];
        if (_counts[group + Clear] >= Math.Max(_counts[other + Clear] / 4, 400) || spared < 16 * evidence)
        {
            return;
        }

        // Print and the edges of true areas run one way or the other, and leave no lone samples. Impulses strike regardless.
        double sparedRate = spared / between, sparedUnder = 1 - (amid[UnderStruck] / Math.Max(amid[Under], 1));
        bool isIndependent = Math.Abs(sparedUnder - sparedRate) < sparedRate * (0.1 + (3 / Math.Sqrt(spared))) / evidence
            && _counts[group + Lone] + 3 > evidence * between * Chance.Power(sparedRate, 6) / 4;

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
    private double ExtremeRate(int group, int other, double evidence) => _counts[group + Clear] >= _counts[other + Clear] / 8
        ? SpikeRate(_counts.AsSpan(group), evidence)
        : Math.Min(SpikeRate(_counts.AsSpan(other), evidence), _counts[group + All] / _counts[Samples]);

    // The rate of lone extremes if it stands out from the levels beside them, as clipped grain does not. Well over a half is
    // a pattern, such as a halftone.
    private static double SpikeRate(ReadOnlySpan<double> group, double evidence)
    {
        double lone = group[Lone], beside = group[Beside] - lone, rate = (lone - (beside / 2)) / group[Clear];
        return lone >= 5 * evidence && lone > 2 * evidence * beside && rate >= 0.0001 * evidence && rate < 0.6 ? rate : 0;
    }

    // Close to the deviation of a Gaussian that leaves this share of the samples within 8 levels of their neighbours.
    private static int Grain(double share) =>
        (int)Math.Clamp(Math.Floor((5.8 * Math.Sqrt(Math.Max((1 / (share * share)) - 1, 0))) - 4), 0, 26);
}
