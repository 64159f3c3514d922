namespace Denoise.FixedPoint;

/// <summary>The median where the centre is at least the running deviation from the mean, else the centre.</summary>
internal readonly unsafe struct ConditionalMedian : IChannelFilter
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new AdaptiveStage<V, Kernel<TSample, V>>(channel, default);

    private struct Kernel<TSample, V> : IAdaptiveKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        public RunningVariance<V> Variance { private get; set; }

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = MomentRows<V>.Load(rows, at);
            V standsOut = Variance.Advance(at, w, out _);
            at.Store((TSample*)rows.Output, Moments<V>.Sum(V.Select(standsOut, Sorting.Median(w), w.C)));
        }
    }
}
