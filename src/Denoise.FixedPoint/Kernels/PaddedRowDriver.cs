namespace Denoise.FixedPoint;

/// <summary>The loop along a row for kernels that read <see cref="PaddedRows"/>, and so have no borders.</summary>
internal static unsafe class PaddedRowDriver
{
    /// <summary>Runs a kernel along a row. The last vector overlaps, so only a row shorter than a vector is overrun.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Sweep<T, V, TKernel>(in TKernel sharedKernel, T* output, nint width)
        where T : unmanaged
        where V : struct, ILanes<V>
        where TKernel : struct, IPaddedKernel<V>
    {
        // A copy, which no store can alias, stays in registers.
        var kernel = sharedKernel;
        nint last = Math.Max(width - V.Count, 0), x = 0, stop = last;
        while (true)
        {
            do
            {
                V.Store(output + x, kernel.At(x));
                x += V.Count;
            }
            while (x < stop);

            if (x >= width)
            {
                return;
            }

            x = last;
        }
    }
}

/// <summary>A kernel that holds its own <see cref="PaddedRows"/>.</summary>
internal interface IPaddedKernel<out V>
{
    /// <summary>The output samples from column <paramref name="x"/>.</summary>
    V At(nint x);
}
