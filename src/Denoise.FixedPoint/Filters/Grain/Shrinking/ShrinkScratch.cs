namespace Denoise.FixedPoint;

/// <summary>Rows that hold nothing from one pair of rows to the next, so all octaves and components share them.</summary>
internal sealed unsafe class ShrinkScratch(RowShape shape)
{
    /// <summary>The loops take a row this much at a time, so that what one leaves for the next stays in the cache.</summary>
    public const int TileBytes = 512;

    /// <summary>A row for each pool.</summary>
    public Rows Magnitudes { get; } = shape.Allocate(Pools.Count);

    /// <summary>One tile of the share of each band that is grain.</summary>
    public Rows Shares { get; } = shape.Memory.AllocateRows(Pools.Shares, TileBytes);

    /// <summary>For both rows, what each column adds to its left neighbour, to itself and to its right neighbour.</summary>
    public Rows Spread { get; } = shape.Allocate(6);

    public byte* Zeros { get; } = shape.Allocate(1)[0];
}
