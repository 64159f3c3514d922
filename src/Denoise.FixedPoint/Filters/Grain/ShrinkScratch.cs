namespace Denoise.FixedPoint;

/// <summary>What a level needs only while it works on one pair of rows, so that all levels of a stage share it.</summary>
internal sealed unsafe class ShrinkScratch(RowShape shape)
{
    /// <summary>The length of a band's part of <see cref="Bands"/>. It is short, to stay in the nearest cache.</summary>
    public const int BandBytes = 512;

    /// <summary>Eight for each row of the pair.</summary>
    public const int BandCount = 16;

    /// <summary>Three for each row of the pair: first as it is split down its columns, then as it is gathered along itself.</summary>
    public Rows Split { get; } = shape.Allocate(6);

    /// <summary>The bands of the latest columns: a ring, interleaved by vectors.</summary>
    public byte* Bands { get; } = shape.Memory.Allocate<byte>(BandCount * BandBytes);

    /// <summary>The coarser levels' grain, for rows that lie between two of theirs.</summary>
    public Rows Coarse { get; } = shape.Allocate(2);

    public byte* Zeros { get; } = shape.Allocate(1)[0];
}
