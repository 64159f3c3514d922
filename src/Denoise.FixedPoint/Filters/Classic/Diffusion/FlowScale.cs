namespace Denoise.FixedPoint;

/// <summary>The Q formats in which a flow |d|·kappa² / (kappa² + d²) is found, on lanes four times as wide as a sample.</summary>
internal readonly struct FlowScale
{
    /// <summary>Of each flow. It is rounded, so the four together move the result by at most a tenth of a level.</summary>
    public const int FlowBits = 2;

    public FlowScale(double kappa, int sampleBytes)
    {
        // A flow is at most kappa / 2. The divisor kappa² + d² is below 2^17 (2^33 when deep), and takes as many
        // fraction bits as the quotient leaves it in the lane: 4 or more.
        QuotientBits = Lane.BitLength((long)Math.ScaleB(kappa, FlowBits - 1) + 2);
        SquareBits = Math.Min((16 * sampleBytes) - 2 - QuotientBits, 12);
        KappaSquared = Math.Max(1, Q.Round(kappa * kappa, SquareBits));
    }

    public int QuotientBits { get; }

    public int SquareBits { get; }

    /// <summary>With <see cref="SquareBits"/>.</summary>
    public long KappaSquared { get; }

    public long FlowQ2(long distance)
    {
        long divisor = KappaSquared + ((distance * distance) << SquareBits);
        return ((distance * (KappaSquared << FlowBits)) + (divisor / 2)) / divisor;
    }
}
