namespace Denoise.FixedPoint;

/// <summary>What a <see cref="NoiseEstimator"/> last found in one channel.</summary>
/// <param name="Name">Y, U, V, R, G or B. A mosaic has two greens.</param>
/// <param name="MaxValue">The channel's white.</param>
/// <param name="Bartlett">Of the channel as it came.</param>
/// <param name="Impulses">Of the channel as it came.</param>
/// <param name="Grain">Of the channel with its impulses repaired.</param>
internal sealed record ChannelNoise(
    char Name, int MaxValue, BartlettEstimator Bartlett, ImpulseEstimator Impulses, GrainEstimator Grain)
{
    /// <summary>Takes native levels to the 8-bit scale.</summary>
    public double Scale => 255.0 / MaxValue;

    public NoiseEstimate Estimate => new()
    {
        Sigma = Grain.Noise.Sigma * Scale,
        BartlettSigma = Bartlett.Sigma * Scale,
        ImpulseDensity = Impulses.Reading.Density,
        ImpulseKind = Impulses.Reading.Kind,
    };
}
