namespace Denoise.FixedPoint;

/// <summary>The noise of a frame. Deviations are on the 8-bit scale, whatever the depth.</summary>
public readonly record struct NoiseEstimate
{
    /// <summary>The standard deviation of the grain, with texture and impulses left out.</summary>
    public double Sigma { get; internal init; }

    /// <summary>Kim and Nam's estimate, which <c>soft-sigma</c> uses. Texture and impulses make it read high.</summary>
    public double BartlettSigma { get; internal init; }

    /// <summary>The share of samples that are impulses, from 0 to 1.</summary>
    public double ImpulseDensity { get; internal init; }

    /// <summary>What the impulses do.</summary>
    public ImpulseKind ImpulseKind { get; internal init; }
}
