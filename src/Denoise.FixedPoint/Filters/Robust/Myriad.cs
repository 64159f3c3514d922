namespace Denoise.FixedPoint;

/// <summary>The level β that minimises Π (k² + (x − β)²) over the window.</summary>
internal readonly unsafe struct Myriad : IStageFactory
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        double k = channel.Levels(settings["k"]);
        int fractionBits = FractionBits<TSample, V>(k);
        return new WindowStage<V, Kernel<TSample, V>>(channel, new(V.Of(Math.Max(1, Q.Round(k, fractionBits))), fractionBits));
    }

    /// <summary>As many as keep both k and any sample within what <see cref="MyriadCost{V}"/> takes.</summary>
    public static int FractionBits<TSample, V>(double k)
        where TSample : unmanaged
        where V : struct, ILanes<V> => (V.Bits == 32 ? 15 : 30) - Math.Max(8 * sizeof(TSample), Lane.BitLength((long)k + 1));

    /// <summary>The window ascending, with fraction bits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Window<V> Sorted<V>(Window<V> w, int fractionBits)
        where V : struct, ILanes<V>
    {
        Sorting.Sort(ref w);
        var sorted = w;
        for (int i = 0; i < 9; i++)
        {
            sorted[i] <<= fractionBits;
        }

        return sorted;
    }

    private readonly struct Kernel<TSample, V>(V k, int fractionBits) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var sorted = Sorted(Window<V>.Load<TSample, TColumns>(rows, at), fractionBits);
            at.Store((TSample*)rows.Output, MyriadSearch<V>.Find(sorted, k, fractionBits));
        }
    }
}
