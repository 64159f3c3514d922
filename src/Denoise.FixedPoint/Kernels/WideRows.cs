namespace Denoise.FixedPoint;

/// <summary>Rows whose values are as wide as the lanes, 32 or 64 bits, rather than as wide as a sample.</summary>
internal static unsafe class WideRows
{
    [MethodImpl(AggressiveInlining)]
    public static V LoadLanes<V, TColumns>(TColumns at, byte* row)
        where V : struct, ILanes<V>
        where TColumns : struct, IColumns<V> => V.Bits == 32 ? at.Load((int*)row) : at.Load((long*)row);

    [MethodImpl(AggressiveInlining)]
    public static void StoreLanes<V, TColumns>(TColumns at, byte* row, V value)
        where V : struct, ILanes<V>
        where TColumns : struct, IColumns<V>
    {
        if (V.Bits == 32)
        {
            at.Store((int*)row, value);
        }
        else
        {
            at.Store((long*)row, value);
        }
    }

    /// <summary>The sum of a row of values that each leave the top 11 bits of a lane clear.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static long SumRow<V>(byte* row, int count)
        where V : struct, ILanes<V>
    {
        const int MostAtOnce = 1 << 10;
        long total = 0;
        int x = 0;
        while (x <= count - V.Count)
        {
            V sum = default;
            for (int end = Math.Min(x + MostAtOnce, count) - V.Count; x <= end; x += V.Count)
            {
                sum += LoadLanes<V, InnerColumns<V>>(new(x), row);
            }

            total += V.Sum(sum);
        }

        for (; x < count; x++)
        {
            total += V.Bits == 32 ? ((int*)row)[x] : ((long*)row)[x];
        }

        return total;
    }
}
