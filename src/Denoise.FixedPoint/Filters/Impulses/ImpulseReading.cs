namespace Denoise.FixedPoint;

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
