namespace Denoise.FixedPoint;

/// <summary>
/// The mean of the pixels within delta of the centre. With k or fewer of them, the K-sigma filter takes the mean of all nine,
/// and the modified one that of the others.
/// </summary>
internal readonly unsafe struct SigmaFilter : IChannelFilter
{
    public const string Modified = "modified-k-sigma";

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WindowStage<V, Kernel<TSample, V>>(
        channel,
        new((int)channel.Levels(settings["delta"]), (int)(settings.Optional("k") ?? 0), settings.Definition.Name == Modified));

    private readonly struct Kernel<TSample, V>(int delta, int k, bool modified) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly V _limit = V.Of(delta + 1), _k = V.Of(k), _leavesOutInside = V.Of(modified ? -1 : 0);

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            w.Add(V.Of(Inside<TSample, V, Distance<V>>.One));
            var inside = new Inside<TSample, V, Distance<V>>(w.C, _limit);
            w.VisitNeighbors(ref inside);
            at.Store((TSample*)rows.Output, inside.Mean(w.Sum(), _k, _leavesOutInside));
        }
    }

    private readonly struct Distance<V> : IDistance<V>
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public static V Between(V a, V b) => V.Distance(a, b);
    }
}
