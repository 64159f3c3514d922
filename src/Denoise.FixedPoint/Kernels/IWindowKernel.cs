namespace Denoise.FixedPoint;

/// <summary>The rows under a kernel. At the top and bottom of a plane, the missing row is the edge row again.</summary>
internal unsafe struct WindowRows
{
    public byte* Above, Middle, Below, Output;

    /// <summary>
    /// For a kernel that <see cref="IWindowKernel{V}.MakesTwoRows"/>: the fourth input row and the second output row.
    /// </summary>
    public byte* SecondBelow, SecondOutput;
}

/// <summary>The arithmetic of a 3×3 filter, written once for every lane width.</summary>
/// <remarks>
/// Vectors overlap at the ends of a row, so a column may be visited twice: a kernel must not read what it writes.
/// Mark <see cref="Apply"/> and all it calls <c>AggressiveInlining</c>.
/// </remarks>
internal interface IWindowKernel<V>
    where V : struct, ILanes<V>
{
    /// <summary>
    /// Whether the kernel shares work between two output rows. It must store the second one first: for a lone row, both go to
    /// the same place.
    /// </summary>
    static virtual bool MakesTwoRows => false;

    void Apply<TColumns>(in WindowRows rows, TColumns at)
        where TColumns : struct, IColumns<V>;
}
