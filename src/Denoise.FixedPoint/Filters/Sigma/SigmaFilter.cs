namespace Denoise.FixedPoint;

/// <summary>
/// The mean of the pixels within delta of the centre. With k or fewer of them, the K-sigma filter takes the mean of all nine,
/// and the modified one that of the others.
/// </summary>
internal readonly unsafe struct SigmaFilter : IStageFactory
{
    public const string Modified = "modified-k-sigma";

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WindowStage<V, Kernel<TSample, V>>(
        channel,
        new(V.Of((int)channel.Levels(settings["delta"])), V.Of((int)(settings.Optional("k") ?? 0)), settings.Definition.Name == Modified));

    private readonly struct Kernel<TSample, V>(V delta, V k, bool modified) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly V _leavesOutInside = V.Of(modified ? -1 : 0);

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            var inside = new Inside<V>(w.C, delta);
            w.VisitNeighbors(ref inside);
            at.Store((TSample*)rows.Output, inside.Mean<TSample>(w.Sum(), k, _leavesOutInside));
        }
    }
}
