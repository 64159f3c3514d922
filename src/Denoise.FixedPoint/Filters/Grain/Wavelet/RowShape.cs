namespace Denoise.FixedPoint;

/// <summary>
/// The shape of the grain filter's rows: a strip's columns with mirrored ones on each side, in whole vectors. Every loop runs
/// over all of it. What it reads past the ends spoils only columns that are further than <see cref="Margin"/> from a real one.
/// </summary>
internal sealed unsafe class RowShape(int width, WorkingMemory memory, int valueBytes = sizeof(short))
{
    public const int Margin = 24;

    // The furthest that a loop looks past the ends: two taps of the coarsest octave.
    private const int OverrunBytes = 2 * 4 * sizeof(int);

    public int Width => width;

    public WorkingMemory Memory => memory;

    /// <summary>The length of a row.</summary>
    public int Bytes { get; } = WorkingMemory.Aligned((width + (2 * Margin)) * valueBytes);

    /// <summary>The values in a row, margins included.</summary>
    public int Length => Bytes / valueBytes;

    /// <summary>Scratch rows that lie end to end, so one's overrun is the next one's margin.</summary>
    public Rows Allocate(int count)
    {
        int slack = WorkingMemory.Aligned(OverrunBytes);
        return new(memory.AllocateScratch<byte>(checked((count * Bytes) + (2 * slack))) + slack, Bytes);
    }

    /// <summary>Fills the margins of a row whose samples start at <see cref="Margin"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Mirror<TSample>(TSample* row)
        where TSample : unmanaged => PaddedRows.Mirror(row + Margin, width, Margin);
}
