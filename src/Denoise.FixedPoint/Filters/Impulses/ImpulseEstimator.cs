using static Denoise.FixedPoint.ImpulseTally;

namespace Denoise.FixedPoint;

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
        afresh |= HasJumped(totals, Black + Lone) || HasJumped(totals, White + Lone) || HasJumped(totals, Gentle + Far)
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
        var rates = new ExtremeRates(_counts);
        double pepper = rates.Of(Black, White, evidence), salt = rates.Of(White, Black, evidence);
        if (mostlyWhite)
        {
            rates.ReadDense(White, Black, AmidWhite, evidence, ref salt, ref pepper);
        }
        else
        {
            rates.ReadDense(Black, White, AmidBlack, evidence, ref pepper, ref salt);
        }

        double extremes = Math.Min(pepper + salt, 1);

        // Dense dots with no grey between them are dithering.
        if (extremes > 0.2 && _counts[Black + All] + _counts[White + All] > _counts[Samples] - 1)
        {
            return default;
        }

        bool enoughFlat = _counts[Flat + Calm] >= Math.Max(_counts[Gentle + Calm] / 8, 64);
        ReadOnlySpan<double> calm = _counts.AsSpan(enoughFlat ? Flat : Gentle);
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
        if (!isSurelyBits && extremes < 0.05 && new StarSigns(_counts).AreStars(far, evidence))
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

    // Close to the deviation of a Gaussian that leaves this share of the samples within 8 levels of their neighbours.
    private static int Grain(double share) =>
        (int)Math.Clamp(Math.Floor((5.8 * Math.Sqrt(Math.Max((1 / (share * share)) - 1, 0))) - 4), 0, 26);
}
