namespace Denoise.FixedPoint;

/// <summary>
/// Rows with room on both sides, mirrored at the edges. A repeated edge would make an impulse there its own neighbour.
/// </summary>
internal static unsafe class PaddedRows
{
    /// <summary>The furthest that a kernel looks to a side.</summary>
    public const int Border = 3;

    // A row shorter than a vector is read as a whole one, and a border beyond that.
    private const int MarginBytes = 64;

    public static RowRing Ring(Channel channel, int depth) =>
        new(channel.Memory, depth, channel.RowBytes, MarginBytes);

    /// <summary>An index reflected about the first and the last. Its parity stays, unless the length is 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Reflect(int index, int length)
    {
        while ((uint)index >= (uint)length)
        {
            index = length == 1 ? 0 : index < 0 ? -index : length - 1 - (index - (length - 1));
        }

        return index;
    }

    public static void Mirror<T>(T* row, int width)
        where T : unmanaged
    {
        for (int i = 1; i <= Border; i++)
        {
            row[-i] = row[Reflect(-i, width)];
            row[width - 1 + i] = row[Reflect(width - 1 + i, width)];
        }
    }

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
