namespace Denoise.FixedPoint;

/// <summary>The median where the centre is further than a threshold from it, else the centre.</summary>
internal readonly unsafe struct SwitchingMedian : IChannelFilter
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> =>
        new WindowStage<V, Kernel<TSample, V>>(channel, new(V.Of((int)channel.Levels(settings["threshold"]))));

    private readonly struct Kernel<TSample, V>(V threshold) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            V median = Sorting.Median(w);
            at.Store((TSample*)rows.Output, V.Select(V.AtMost(V.Distance(w.C, median), threshold), w.C, median));
        }
    }
}
