namespace Denoise.Reference;

public enum ImpulseModel
{
    None,
    SaltAndPepper,
    RandomValued,
    BitErrors,
}

/// <summary>The impulses found in one plane.</summary>
/// <param name="Model">Their kind.</param>
/// <param name="Density">The share of samples hit.</param>
/// <param name="Grain">The deviation of the noise beneath them, on the 8-bit scale, less a margin for fine texture.</param>
public sealed record ImpulseReading(ImpulseModel Model, double Density, double Grain = 0)
{
    /// <summary>The share of samples set to black.</summary>
    public double Pepper { get; init; }

    /// <summary>The share of samples set to white.</summary>
    public double Salt { get; init; }

    /// <summary>Whether the picture itself has more white than black.</summary>
    public bool MostlyWhite { get; init; }

    /// <summary>Whether they are so few, on so dark a picture, that they may as well be hot pixels among stars.</summary>
    public bool IsSparseAtNight { get; init; }
}
