namespace Denoise.FixedPoint;

/// <summary>Rows that a level needs only while it works on one row, so that all levels of a stage share them.</summary>
internal sealed unsafe class ShrinkScratch(RowShape shape, int bandRows)
{
    /// <summary>A row split down its columns, and later the three rows that are gathered along it.</summary>
    public Rows Split { get; } = shape.Allocate(3);

    public Rows Pooled { get; } = shape.Allocate(Pool.Count);

    /// <summary>The coarser levels' grain, between two of their rows.</summary>
    public byte* Coarse { get; } = shape.Allocate(1)[0];

    public byte* Zeros { get; } = shape.Allocate(1)[0];

    /// <summary>Where the next bands go. A level keeps these, and leaves in their place the ones it has finished with.</summary>
    public byte* SpareBands { get; set; } = shape.Allocate(bandRows)[0];
}
