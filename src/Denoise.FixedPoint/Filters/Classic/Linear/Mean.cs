namespace Denoise.FixedPoint;

/// <summary>The mean of the nine. Their sum has 4 bits more than a sample, in lanes twice as wide.</summary>
internal readonly unsafe struct Mean : IChannelFilter
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WindowStage<V, Kernel<TSample, V>>(channel, new(V.Of(4)));

    private readonly struct Kernel<TSample, V>(V rounding) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        public static bool MakesTwoRows => true;

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            V shared = RowSum(rows.Middle, at) + RowSum(rows.Below, at) + rounding;
            V first = Lane.DivideBy9<TSample, V>(shared + RowSum(rows.Above, at));
            at.Store((TSample*)rows.SecondOutput, Lane.DivideBy9<TSample, V>(shared + RowSum(rows.SecondBelow, at)));
            at.Store((TSample*)rows.Output, first);
        }

        [MethodImpl(AggressiveInlining)]
        private static V RowSum<TColumns>(byte* row, TColumns at)
            where TColumns : struct, IColumns<V> => at.LoadThree((TSample*)row, out V left, out V right) + left + right;
    }
}
