namespace Denoise.FixedPoint;

/// <summary>The impulses of one channel.</summary>
/// <param name="Kind">What they do.</param>
/// <param name="Density">The share of samples hit, from 0 to 1.</param>
internal readonly record struct ImpulseReading(ImpulseKind Kind, double Density)
{
    /// <summary>The deviation of the noise beneath them, in parts of the range, less a margin for fine texture.</summary>
    public int Grain { get; init; }

    /// <summary>The share of samples turned black.</summary>
    public double Pepper { get; init; }

    /// <summary>The share of samples turned white.</summary>
    public double Salt { get; init; }

    /// <summary>Whether the picture itself has more white than black.</summary>
    public bool MostlyWhite { get; init; }

    /// <summary>The share of the impulses that are darker than the picture. A sensor's faults are mostly bright.</summary>
    public double DarkShare { get; init; }
}
