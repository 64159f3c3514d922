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
