namespace Denoise.Reference;

public enum ImpulseModel
{
    None,
    SaltAndPepper,
    RandomValued,
    BitErrors,
}

/// <summary>The lowest and the highest level that a plane was seen to take, which is the size of its impulses.</summary>
public readonly record struct SampleRange(int Black, int White)
{
    public int Span => White - Black;

    /// <summary>The value of the highest bit that a sample has set.</summary>
    public int TopBit => White == 0 ? 0 : 1 << int.Log2(White);

    /// <summary>So many 256ths of the range, in levels, rounded up.</summary>
    public double Parts(int count) => Math.Ceiling(count * (Span + 1) / 256.0);
}

/// <summary>The impulses found in one plane.</summary>
/// <param name="Model">Their kind.</param>
/// <param name="Density">The share of samples hit.</param>
/// <param name="Grain">The deviation of the noise beneath them, in 256ths of the range, less a margin for fine texture.</param>
public sealed record ImpulseReading(ImpulseModel Model, double Density, double Grain = 0)
{
    public SampleRange Range { get; init; }

    /// <summary>The share of samples set to black.</summary>
    public double Pepper { get; init; }

    /// <summary>The share of samples set to white.</summary>
    public double Salt { get; init; }

    /// <summary>Whether the picture itself has more white than black.</summary>
    public bool MostlyWhite { get; init; }

    /// <summary>The share of the impulses that are darker than the picture.</summary>
    public double DarkShare { get; init; }
}
