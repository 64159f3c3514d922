namespace Denoise.FixedPoint;

/// <summary>Rows that hold nothing from one pair of rows to the next, so all octaves and components share them.</summary>
internal sealed unsafe class ShrinkScratch(RowShape shape)
{
    /// <summary>A row for each pool.</summary>
    public TileRows Magnitudes { get; } = new(shape.Memory, Group.Pools);

    /// <summary>The share of each band that is grain.</summary>
    public TileRows Shares { get; } = new(shape.Memory, Group.Shares);

    /// <summary>For both rows, what each column adds to its left neighbour, to itself and to its right neighbour.</summary>
    public TileRows Spread { get; } = new(shape.Memory, 6);

    /// <summary>A whole row, between the two passes that smooth it.</summary>
    public byte* HalfSmoothed { get; } = shape.Allocate(1)[0];

    public byte* Zeros { get; } = shape.Memory.Allocate<byte>(shape.Bytes);
}
