namespace Denoise.FixedPoint;

/// <summary>The level β that minimises Π (k² + (x − β)²) over the window.</summary>
internal readonly unsafe struct Myriad : IChannelFilter
{
    public static IEnumerable<Step> Steps(Settings settings, FrameLayout layout) =>
    [
        strip => strip.EachChannel(channel => channel.SampleBytes == 1
            ? channel.Build<ByteMyriad, short, short>(settings)
            : channel.Build<Myriad, long, long>(settings)),
    ];

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        double k = channel.Levels(settings["k"]);
        return new WindowStage<V, DeepKernel<V>>(channel, new(k, FractionBits<ushort, V>(k)));
    }

    /// <summary>As many as keep both k and any sample within what <see cref="MyriadCost"/> takes.</summary>
    public static int FractionBits<TSample, V>(double k)
        where TSample : unmanaged
        where V : struct, ILanes<V> => (V.Bits == 32 ? 15 : 30) - Math.Max(8 * sizeof(TSample), Lane.BitLength((long)k + 1));

    private readonly struct DeepKernel<V>(double k, int fractionBits) : IWindowKernel<V>
        where V : struct, ILanes<V>
    {
        private readonly V _k = V.Of(Math.Max(1, Q.Round(k, fractionBits)));
        private readonly V _kSquared = V.Of(Math.Max(1, Q.Round(k * k, 2 * fractionBits)));
        private readonly int _fractionBits = fractionBits;

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<ushort, TColumns>(rows, at);
            Sorting.Sort(ref w);
            Unsafe.SkipInit(out MyriadSearch<V> search);
            search.Samples = w;
            for (int i = 0; i < 9; i++)
            {
                search.Samples[i] <<= _fractionBits;
            }

            at.Store((ushort*)rows.Output, search.Find<ushort>(_k, _kSquared, _fractionBits));
        }
    }
}
