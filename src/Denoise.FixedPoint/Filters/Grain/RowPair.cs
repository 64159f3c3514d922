namespace Denoise.FixedPoint;

/// <summary>All that the loops of a level work on for one pair of rows.</summary>
internal unsafe struct RowPair
{
    /// <summary>The level's input: the row above the pair, the pair, and the row below.</summary>
    public byte* Above, First, Second, Below;

    /// <summary>
    /// The coarser levels' grain at the first row and at the row below the pair. It takes the place of the low band.
    /// </summary>
    public byte* CoarseFirst, CoarseBelow;

    public byte* Sensitivity;

    /// <summary>See <see cref="ShrinkScratch"/>.</summary>
    public byte* Bands;

    public Rows Spread;

    /// <summary>A row for each pool: the magnitudes of this pair, and a fading sum of those above it.</summary>
    public Rows Pooled;

    public Pool* Pools;

    /// <summary>The partial sums that the pair above left for this one, interleaved by vectors.</summary>
    public byte* Carried;

    /// <summary>Bytes from one tap to the next along a row.</summary>
    public nint Step;
}
