using System.Diagnostics;

namespace Denoise.FixedPoint;

/// <summary>The one loop along a row. It owns the left and right borders and the tail, and never leaves the row.</summary>
internal static unsafe class RowDriver<V, TKernel>
    where V : struct, ILanes<V>
    where TKernel : struct, IWindowKernel<V>
{
    /// <summary>Applies a kernel to the columns from <paramref name="first"/> to before <paramref name="end"/>.</summary>
    public static void Run(in TKernel kernel, in WindowRows rows, int width, int first, int end, int outputSampleBytes = 1)
    {
        int innerFirst = Math.Max(first, 1), innerLast = Math.Min(end, width - 1) - V.Count;
        if (innerLast < innerFirst)
        {
            Sweep<OneColumn<V>>(kernel, rows, width, first, first + 1, end - 1);
            return;
        }

        // After the first vector, stores are aligned wherever the row lies. The last vector overlaps the one before it.
        int phase = (int)((nuint)rows.Output >> (int)uint.Log2((uint)outputSampleBytes)) + innerFirst;
        Sweep<InnerColumns<V>>(kernel, rows, width, innerFirst, innerFirst + V.Count - (phase & (V.Count - 1)), innerLast);
        if (first == 0 || end == width)
        {
            Sweep<OneColumn<V>>(kernel, rows, width, first == 0 ? 0 : width - 1, width, end == width ? width - 1 : 0);
        }
    }

    /// <summary>
    /// Visits <paramref name="first"/>, then a step at a time from <paramref name="second"/>, and then <paramref name="last"/>.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Sweep<TColumns>(
        in TKernel sharedKernel, in WindowRows sharedRows, nint width, nint first, nint second, nint last)
        where TColumns : struct, IColumns<V>, IPlaceable<TColumns>
    {
        // The compiler inlines in proportion to a method's own size, so this long message also makes room for large kernels.
        if (first < 0 || last < first || last + TColumns.Step > width)
        {
            object[] facts =
            [
                typeof(TKernel), typeof(V), " would leave its row of ", width, " samples. It would start at ", first,
                ", go on from ", second, " in steps of ", TColumns.Step, " and end at ", last, ", reading ",
                (nint)sharedRows.Above, " ", (nint)sharedRows.Middle, " ", (nint)sharedRows.Below, " ",
                (nint)sharedRows.SecondBelow, " and writing ", (nint)sharedRows.Output, " ", (nint)sharedRows.SecondOutput,
            ];
            throw new UnreachableException(string.Concat(facts));
        }

        // Copies, which no store can alias, stay in registers.
        var kernel = sharedKernel;
        var rows = sharedRows;
        nint x = first, stop = first, next = first < last ? second : -1;
        while (true)
        {
            do
            {
                kernel.Apply(rows, TColumns.At(x, width));
                x += TColumns.Step;
            }
            while (x < stop);

            if (next < 0)
            {
                return;
            }

            (x, stop, next) = next < last ? (next, last, last) : (last, last, -1);
        }
    }
}
