namespace Denoise.FixedPoint;

/// <summary><see cref="PeronaMalik"/> for 8-bit samples, whose 256 possible distances make a table of flows.</summary>
/// <remarks>A flow is stored in a byte as 128 ± its size in Q2.</remarks>
internal readonly unsafe struct ByteDiffusion : IChannelFilter
{
    private const int NoFlow = 128;

    // The largest flow, kappa / 2, is then below 128 in Q2.
    private const double LargestKappa = 63;

    public static bool Takes(Channel channel, double kappa) => channel.SampleBytes == 1 && channel.Levels(kappa) <= LargestKappa;

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        var scale = new FlowScale(channel.Levels(settings["kappa"]), sampleBytes: 1);
        byte* sizesQ2 = channel.Memory.Allocate<byte>(256);
        for (int distance = 0; distance < 256; distance++)
        {
            sizesQ2[distance] = (byte)scale.FlowQ2(distance);
        }

        return channel.Build<OnSumLanes<V>, short, short>(new OnSumLanes<V>(new(sizesQ2)));
    }

    private readonly struct OnSumLanes<VFlow>(Flows<VFlow> flows) : IStageFactory
        where VFlow : struct, ILanes<VFlow>
    {
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V> => new DiffusionStage<VFlow, Flows<VFlow>, V, Sum<V>>(channel, flows, NoFlow);
    }

    private readonly struct Flows<V>(byte* sizes) : IWindowKernel<V>
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            V center = at.LoadThree(rows.Middle, out _, out V right), below = at.Load(rows.Below);
            at.Store(rows.Output, From(right, center));
            at.Store(rows.SecondOutput, From(below, center));
        }

        [MethodImpl(AggressiveInlining)]
        private V From(V neighbor, V center)
        {
            V size = V.LookUpByte(sizes, V.Distance(neighbor, center)), isOutward = V.AtMost(neighbor, center);
            return (size ^ isOutward) - isOutward + V.Of(NoFlow);
        }
    }

    private struct Sum<V> : IFlowSum<V>
        where V : struct, ILanes<V>
    {
        public FlowRows Flows { private get; set; }

        [MethodImpl(AggressiveInlining)]
        public readonly void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            V flowQ2 = at.Load(Flows.East) - at.Load(Flows.East - 1) + (at.Load(Flows.South) - at.Load(Flows.SouthOfAbove));

            // A fifth, with halves rounded up. The 1 keeps every sum further from a tie than the factor's error reaches.
            at.Store(rows.Output, at.Load(rows.Middle) + V.MultiplyQ15(flowQ2 + flowQ2 + V.Of(1), V.Of((1 << 15) / 40)));
        }
    }
}
