namespace Denoise.FixedPoint;

/// <summary>The last few rows of a plane, addressed by their row number.</summary>
internal readonly unsafe struct RowRing
{
    private readonly Rows _slots;
    private readonly uint _depth;

    /// <param name="memory">Where the rows live.</param>
    /// <param name="depth">How many rows are kept.</param>
    /// <param name="rowBytes">The length of a row.</param>
    /// <param name="marginBytes">Room before and after each row, for borders and for vectors that run over the end.</param>
    /// <param name="isScratch">See <see cref="WorkingMemory.AllocateScratch"/>.</param>
    public RowRing(WorkingMemory memory, int depth, int rowBytes, int marginBytes = 0, bool isScratch = false)
    {
        int margin = WorkingMemory.Aligned(marginBytes), bytes = rowBytes + (2 * margin);
        _slots = (isScratch ? memory.AllocateScratchRows(depth, bytes) : memory.AllocateRows(depth, bytes)).Shift(margin);
        _depth = (uint)depth;
    }

    public byte* this[int y] => _slots[(int)((uint)y % _depth)];
}
