namespace Denoise.FixedPoint;

/// <summary>The mean where the window varies no more than the noise, and closer to the centre the more it does.</summary>
internal readonly unsafe struct Wiener : IStageFactory
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WienerStage<TSample, V, Kernel<TSample, V>>(channel, settings, sizeof(TSample));

    private readonly struct Kernel<TSample, V>(WienerGain<TSample, V> gain, byte* variances)
        : IWienerKernel<Kernel<TSample, V>, TSample, V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        public static Kernel<TSample, V> For(WienerGain<TSample, V> gain, byte* variances) => new(gain, variances);

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            var spread = Spread<V>.Of(w);
            V variance = spread.VarianceTimes81;
            Lane.StoreLanes(at, variances, variance);
            V estimate = gain.EstimateTimes9(w.C, spread.OffsetTimes9, variance);
            V rounded = (estimate + V.Of(9L << (WienerGain<TSample, V>.GainBits - 1))) >>> WienerGain<TSample, V>.GainBits;
            at.Store((TSample*)rows.Output, Lane.DivideBy9<TSample, V>(rounded));
        }
    }
}
