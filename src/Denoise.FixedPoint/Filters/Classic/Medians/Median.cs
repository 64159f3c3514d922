namespace Denoise.FixedPoint;

/// <summary>The 5th of 9. Two rows at once share their middle two input rows: 22 comparisons a pixel, not 30.</summary>
internal readonly unsafe struct Median : IChannelFilter
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WindowStage<V, Kernel<TSample, V>>(channel, default);

    private readonly struct Kernel<TSample, V> : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        public static bool MakesTwoRows => true;

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            Sorted(rows.Middle, at, out V low, out V lowerMiddle, out V high);
            Sorted(rows.Below, at, out V otherLow, out V upperMiddle, out V otherHigh);
            Sorting.Order(ref lowerMiddle, ref upperMiddle);
            low = V.Max(low, otherLow);
            high = V.Min(high, otherHigh);

            Sorted(rows.Above, at, out V a, out V b, out V c);
            V first = Sorting.Median(V.Max(a, low), V.Min(c, high), Lane.Clamp(b, lowerMiddle, upperMiddle));
            Sorted(rows.SecondBelow, at, out a, out b, out c);
            V second = Sorting.Median(V.Max(a, low), V.Min(c, high), Lane.Clamp(b, lowerMiddle, upperMiddle));
            at.Store((TSample*)rows.SecondOutput, second);
            at.Store((TSample*)rows.Output, first);
        }

        [MethodImpl(AggressiveInlining)]
        private static void Sorted<TColumns>(byte* row, TColumns at, out V low, out V middle, out V high)
            where TColumns : struct, IColumns<V>
        {
            middle = at.LoadThree((TSample*)row, out low, out high);
            Sorting.Sort(ref low, ref middle, ref high);
        }
    }
}
