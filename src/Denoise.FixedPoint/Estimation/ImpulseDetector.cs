namespace Denoise.FixedPoint;

/// <summary>White where the centre is a candidate whose mean distance to its neighbours reaches a threshold, else black.</summary>
internal readonly unsafe struct ImpulseDetector : IStageFactory
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WindowStage<V, Kernel<TSample, V>>(
        channel, new(V.Of((long)Math.Ceiling(8 * channel.Levels(settings["threshold"]))), V.Of(channel.MaxValue)));

    private readonly struct Kernel<TSample, V>(V leastSum, V white) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var evidence = ImpulseEvidence<V>.Of(Window<V>.Load<TSample, TColumns>(rows, at));
            at.Store((TSample*)rows.Output, evidence.IsCandidate & V.AtMost(leastSum, evidence.DistanceSum) & white);
        }
    }
}
