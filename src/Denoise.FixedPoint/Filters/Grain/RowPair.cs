namespace Denoise.FixedPoint;

/// <summary>All that the loops of a level work on for one pair of rows.</summary>
internal readonly unsafe struct RowPair(
    Rows split, byte* bands, Rows pooled, Pool* pools, byte* sensitivity, byte* coarse0, byte* coarse1,
    byte* carried0, byte* carried1, nint step)
{
    /// <summary>See <see cref="ShrinkScratch"/>.</summary>
    public readonly Rows Split = split;

    public readonly byte* Bands = bands;

    /// <summary>A row for each pool: the magnitudes of this pair, and a fading sum of those above it.</summary>
    public readonly Rows Pooled = pooled;

    public readonly Pool* Pools = pools;

    public readonly byte* Sensitivity = sensitivity;

    /// <summary>The coarser levels' grain in each row, which takes the place of its low band.</summary>
    public readonly byte* Coarse0 = coarse0, Coarse1 = coarse1;

    /// <summary>What each row takes over from the row one tap above. With taps one row apart, the two are the same.</summary>
    public readonly byte* Carried0 = carried0, Carried1 = carried1;

    /// <summary>Bytes from one tap to the next along a row.</summary>
    public readonly nint Step = step;
}
