namespace Denoise.FixedPoint;

/// <summary>The one loop along a row. It owns the left and right borders and the tail, and never leaves the row.</summary>
internal static class RowDriver<V, TKernel>
    where V : struct, ILanes<V>
    where TKernel : struct, IWindowKernel<V>
{
    /// <summary>Applies a kernel to the columns from <paramref name="first"/> to before <paramref name="end"/>.</summary>
    public static void Run(in TKernel kernel, in WindowRows rows, int width, int first, int end)
    {
        int innerFirst = Math.Max(first, 1), innerEnd = Math.Min(end, width - 1);
        if (innerEnd - innerFirst < V.Count)
        {
            Singly(kernel, rows, width, first, end, step: 1);
            return;
        }

        Sweep(kernel, rows, innerFirst, innerEnd - V.Count);
        Singly(kernel, rows, width, first == 0 ? 0 : width - 1, end, step: width - 1);
    }

    // After the first vector, columns are multiples of the lane count, so that stores are aligned wherever the row is.
    // The last vector overlaps the one before it.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Sweep(in TKernel sharedKernel, in WindowRows sharedRows, nint x, nint last)
    {
        // Copies, which no store can alias, stay in registers.
        var kernel = sharedKernel;
        var rows = sharedRows;
        nint stop = x, next = (x + V.Count) & -V.Count;
        while (true)
        {
            do
            {
                kernel.Apply(rows, new InnerColumns<V>(x));
                x += V.Count;
            }
            while (x < stop);

            if (next < 0)
            {
                return;
            }

            (x, stop, next) = next < last ? (next, last, last) : (last, last, -1);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Singly(in TKernel kernel, in WindowRows rows, nint width, nint x, nint end, nint step)
    {
        for (; x < end; x += step)
        {
            kernel.Apply(rows, new OneColumn<V>(x > 0 ? x - 1 : x, x, x + 1 < width ? x + 1 : x));
        }
    }
}
