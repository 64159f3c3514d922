namespace Denoise.FixedPoint;

/// <summary>The mean where the window varies no more than the noise, and closer to the centre the more it does.</summary>
internal readonly unsafe struct Wiener : IChannelFilter
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WienerStage<V, Kernel<TSample, V>>(channel, settings, sizeof(TSample));

    private readonly struct Kernel<TSample, V>(WienerEstimate<TSample, V> wiener) : IWienerKernel<Kernel<TSample, V>, V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        public static bool MakesTwoRows => true;

        public static Kernel<TSample, V> For(double noiseVarianceTimes81, Rows variances) =>
            new(new(noiseVarianceTimes81, fractionBits: 0, variances));

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var pair = wiener.At(rows, at, fractionBits: 0);
            at.Store((TSample*)rows.SecondOutput, pair.SecondEstimate);
            at.Store((TSample*)rows.Output, pair.Estimate);
        }
    }
}
