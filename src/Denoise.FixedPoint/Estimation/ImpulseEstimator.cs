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
}

/// <summary>
/// Reads the density and kind of impulses from an <see cref="ImpulseProbe{T, V}"/>'s counts. Impulses strike independently, so their
/// rate among plain neighbours is their rate everywhere, and texture, stars and saturated areas are never asked.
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
        afresh |= HasJumped(totals, Black + Lone) || HasJumped(totals, White + Lone) || HasJumped(totals, Even + Far);
        for (int i = 0; i < _counts.Length; i++)
        {
            _counts[i] = afresh ? totals[i] : _counts[i] + ((totals[i] - _counts[i]) / 4);
        }

        // Impulses that have been seen need half the evidence to stay seen.
        Reading = white < LeastWhite ? default : Read(evidence: afresh || Reading.Kind == ImpulseKind.None ? 1 : 0.5);
        if (afresh || Reading.Kind != Settled.Kind || Math.Abs(Reading.Grain - Settled.Grain) > 2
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
        double pepper = ExtremeRate(Black, White, evidence), salt = ExtremeRate(White, Black, evidence);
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
            bool mostlyWhite = _counts[White + All] > _counts[Black + All];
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

        // Only a sample's top five bits move it out of the close count.
        double moved = reading.Kind == ImpulseKind.BitErrors ? 5 * far / total : reading.Density;
        return moved > 0.35 || total < 64 ? reading : reading with { Grain = Grain(calm[Close] / total / (1 - moved)) };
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
