namespace Denoise.FixedPoint;

/// <summary>A blend of the mean of means and the Wiener estimate.</summary>
/// <remarks>
/// The first stage leaves two numbers in each lane: the window's sum in the low half, and the Wiener estimate in Q1 in the high
/// half. Nine sums add up to less than half a lane (2^15, or 2^23 when deep), so the second stage adds whole lanes.
/// </remarks>
internal readonly unsafe struct MeanWiener : IChannelFilter
{
    private const int EstimateBits = 1;

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        int laneBytes = V.Bits / 8;
        Stage[] stages =
        [
            new WienerStage<V, Measure<TSample, V>>(channel, settings, laneBytes),
            new WindowStage<V, Blend<TSample, V>>(channel, new(settings["weight"]), laneBytes, sizeof(TSample)),
        ];
        return ChainStage.Of(stages, channel.Width * laneBytes, channel.Memory);
    }

    private readonly struct Measure<TSample, V>(WienerEstimate<TSample, V> wiener) : IWienerKernel<Measure<TSample, V>, V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        public static bool MakesTwoRows => true;

        public static Measure<TSample, V> For(double noiseVarianceTimes81, Rows variances) =>
            new(new(noiseVarianceTimes81, EstimateBits, variances));

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var pair = wiener.At(rows, at, EstimateBits);
            WideRows.StoreLanes(at, rows.SecondOutput, (pair.SecondEstimate << (V.Bits / 2)) + pair.SecondSum);
            WideRows.StoreLanes(at, rows.Output, (pair.Estimate << (V.Bits / 2)) + pair.Sum);
        }
    }

    private readonly struct Blend<TSample, V>(double weight) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly V _meanFactor = V.Of(Q.Round(weight / 81, FactorBits));
        private readonly V _wienerFactor = V.Of(Q.Round(1 - weight, FactorBits - EstimateBits));

        public static bool MakesTwoRows => true;

        // The result and its fraction fill 31 bits of the lane. When deep, it is the factors that have to fit 31 bits.
        private static int FactorBits => sizeof(TSample) == 1 ? 23 : 31;

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            V shared = RowSum(rows.Middle, at) + RowSum(rows.Below, at);
            V first = Mix(shared + RowSum(rows.Above, at), WideRows.LoadLanes<V, TColumns>(at, rows.Middle));
            V second = Mix(shared + RowSum(rows.SecondBelow, at), WideRows.LoadLanes<V, TColumns>(at, rows.Below));
            at.Store((TSample*)rows.SecondOutput, second);
            at.Store((TSample*)rows.Output, first);
        }

        [MethodImpl(AggressiveInlining)]
        private static V RowSum<TColumns>(byte* row, TColumns at)
            where TColumns : struct, IColumns<V> => V.Bits == 32
            ? at.LoadThree((int*)row, out V left, out V right) + left + right
            : at.LoadThree((long*)row, out left, out right) + left + right;

        [MethodImpl(AggressiveInlining)]
        private V Mix(V window, V center)
        {
            V blend = ((window & V.Of((1L << (V.Bits / 2)) - 1)) * _meanFactor) + ((center >> (V.Bits / 2)) * _wienerFactor);
            return (blend + V.Of(1L << (FactorBits - 1))) >>> FactorBits;
        }
    }
}
