namespace Denoise.FixedPoint;

/// <summary>All that the loops of an octave work on, as they analyse the next pair of rows and shrink this one.</summary>
internal unsafe struct RowPair
{
    /// <summary>The octave's input around this pair, and around the next.</summary>
    public FourRows Rows, NextRows;

    /// <summary>Of the next pair.</summary>
    public byte* Sensitivity;

    /// <summary>
    /// The coarser octaves' grain at the first row and at the row below the pair. It takes the place of the low band.
    /// </summary>
    public byte* CoarseFirst, CoarseBelow;

    /// <summary>See <see cref="ShrinkScratch"/>.</summary>
    public TileRows Magnitudes, Shares, Spread;

    /// <summary>For each pool, the last pair's magnitudes and a fading sum of those above, interleaved by vectors.</summary>
    public byte* FadingSums;

    public Pools* Pools;

    /// <summary>The partial sums that the pair above left for this one, interleaved by vectors.</summary>
    public byte* Carried;

    /// <summary>
    /// Takes out the 16 that gathering multiplies by, and goes from what a full share stands for here to what it does in the
    /// finer octave, or to working values.
    /// </summary>
    public int ScaleQ15;
}
