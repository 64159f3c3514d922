namespace Denoise.FixedPoint;

/// <summary>
/// The amplitude-limited average: the mean of the window with each pixel clamped to within a limit of the centre.
/// </summary>
internal readonly unsafe struct Alsaf : IChannelFilter
{
    // Nine 8-bit samples in Q3 are below 2^15.
    private const int FractionBits = 3;

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> =>
        new WindowStage<V, Kernel<TSample, V>>(channel, new(V.Of(Q.Round(channel.Levels(settings["limit"]), FractionBits))));

    private readonly struct Kernel<TSample, V>(V limitQ3) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            var clamped = new ClampedSum<V>(w.C << FractionBits, limitQ3);
            w.VisitNeighbors(ref clamped);
            V rounded = (clamped.SumQ3 + V.Of(9 << (FractionBits - 1))) >>> FractionBits;
            at.Store((TSample*)rows.Output, Lane.DivideBy9<TSample, V>(rounded));
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private struct ClampedSum<V>(V centerQ3, V limitQ3) : INeighborVisitor<V>
        where V : struct, ILanes<V>
    {
        private readonly V _lowQ3 = centerQ3 - limitQ3, _highQ3 = centerQ3 + limitQ3;

        public V SumQ3 = centerQ3;

        [MethodImpl(AggressiveInlining)]
        public void Visit(V neighbor) => SumQ3 += Lane.Clamp(neighbor << FractionBits, _lowQ3, _highQ3);
    }
}
