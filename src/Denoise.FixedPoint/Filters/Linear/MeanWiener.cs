namespace Denoise.FixedPoint;

/// <summary>A blend of the mean of means and the Wiener estimate, rounded only at the end.</summary>
/// <remarks>
/// The first stage leaves two numbers in each lane: the window's sum in the low half, and 9 times the Wiener estimate in Q3 in
/// the high half. Nine sums add up to less than half a lane (2^15, or 2^23 when deep), so the second stage adds whole lanes.
/// </remarks>
internal readonly unsafe struct MeanWiener : IStageFactory
{
    private const int EstimateBits = 3;

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        int laneBytes = V.Bits / 8;
        Stage[] stages =
        [
            new WienerStage<TSample, V, Measure<TSample, V>>(channel, settings, laneBytes),
            new WindowStage<V, Blend<TSample, V>>(channel, new(settings["weight"]), laneBytes, sizeof(TSample)),
        ];
        return ChainStage.Of(stages, channel.Width * laneBytes, channel.Memory);
    }

    private readonly struct Measure<TSample, V>(WienerGain<TSample, V> gain, byte* variances)
        : IWienerKernel<Measure<TSample, V>, TSample, V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        public static Measure<TSample, V> For(WienerGain<TSample, V> gain, byte* variances) => new(gain, variances);

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            var spread = Spread<V>.Of(w);
            V variance = spread.VarianceTimes81;
            Lane.StoreLanes(at, variances, variance);
            V estimateQ3 = gain.EstimateTimes9(w.C, spread.OffsetTimes9, variance) >>> (WienerGain<TSample, V>.GainBits - EstimateBits);
            Lane.StoreLanes(at, rows.Output, (estimateQ3 << (V.Bits / 2)) + (w.C << 3) + w.C + spread.OffsetTimes9);
        }
    }

    private readonly struct Blend<TSample, V>(double weight) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly V _meanFactor = V.Of(Q.Round(weight / 81, FactorBits));
        private readonly V _wienerFactor = V.Of(Q.Round((1 - weight) / (9 << EstimateBits), FactorBits));

        // The result and its fraction fill 31 bits of the lane. When deep, it is the factors that have to fit 31 bits.
        private static int FactorBits => sizeof(TSample) == 1 ? 23 : 36;

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = V.Bits == 32 ? Window<V>.Load<int, TColumns>(rows, at) : Window<V>.Load<long, TColumns>(rows, at);
            V sums = w.Sum() & V.Of((1L << (V.Bits / 2)) - 1);
            V blend = (sums * _meanFactor) + ((w.C >>> (V.Bits / 2)) * _wienerFactor);
            at.Store((TSample*)rows.Output, (blend + V.Of(1L << (FactorBits - 1))) >>> FactorBits);
        }
    }
}
