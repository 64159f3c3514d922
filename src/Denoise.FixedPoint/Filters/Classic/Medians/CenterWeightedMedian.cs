namespace Denoise.FixedPoint;

/// <summary>
/// The median with 2k more copies of the centre: the centre, clamped between the (5 − k)th and (5 + k)th of the nine.
/// </summary>
internal readonly unsafe struct CenterWeightedMedian : IChannelFilter
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WindowStage<V, Kernel<TSample, V>>(channel, new((int)settings["k"]));

    private readonly struct Kernel<TSample, V>(int k) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            V center = w.C;
            Sorting.Sort(ref w);
            V clamped = k == 1 ? Lane.Clamp(center, w.W, w.E)
                : k == 2 ? Lane.Clamp(center, w.NE, w.SW)
                : k == 3 ? Lane.Clamp(center, w.N, w.S)
                : k == 0 ? w.C
                : center;
            at.Store((TSample*)rows.Output, clamped);
        }
    }
}
