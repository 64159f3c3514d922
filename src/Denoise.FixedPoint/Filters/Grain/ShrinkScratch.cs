namespace Denoise.FixedPoint;

/// <summary>What a level needs only while it works on one pair of rows, so that all levels of a stage share it.</summary>
internal sealed unsafe class ShrinkScratch(RowShape shape)
{
    /// <summary>The length of a band's part of <see cref="Bands"/>. It is short, to stay in the nearest cache.</summary>
    public const int BandBytes = 512;

    /// <summary>Eight for each row of the pair.</summary>
    public const int BandCount = 16;

    /// <summary>
    /// For each row of the pair: what its grain gives to its left neighbour, to itself and to its right neighbour.
    /// </summary>
    public Rows Spread { get; } = shape.Allocate(6);

    /// <summary>The bands of the latest columns: a ring, interleaved by vectors.</summary>
    public byte* Bands { get; } = shape.Memory.Allocate<byte>(BandCount * BandBytes);

    public byte* Zeros { get; } = shape.Allocate(1)[0];
}
