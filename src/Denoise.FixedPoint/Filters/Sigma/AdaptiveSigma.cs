namespace Denoise.FixedPoint;

/// <summary>
/// The modified K-sigma filter with delta = alpha·√e, where the centre is at least √e from the mean. Squares are compared, so
/// there is no root.
/// </summary>
internal readonly unsafe struct AdaptiveSigma : IStageFactory
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> =>
        new AdaptiveStage<V, Kernel<TSample, V>>(channel, new(settings["alpha"], V.Of((int)settings["k"])));

    private struct Kernel<TSample, V>(double alpha, V k) : IAdaptiveKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        // Takes the running variance to delta², as a fraction that fills a lane: below 1/2 for any alpha up to 70.
        // It is rounded up, so that a pixel exactly delta away is inside.
        private readonly V _toDeltaSquared =
            V.Of((long)Math.Ceiling(Math.ScaleB(alpha * alpha / 81, V.Bits - RunningVariance<V>.FractionBits)));

        public RunningVariance<V> Variance { private get; set; }

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            var spread = Spread<V>.Of(w);
            V standsOut = Variance.Advance(at, spread, out V running);
            V deltaSquared = V.Bits == 32
                ? V.MultiplyHigh(running, _toDeltaSquared)
                : Lane.MultiplyFractions((running + V.Of(1)) << 16, _toDeltaSquared) >>> 16;
            var inside = new Inside<TSample, V>(w.C, deltaSquared + V.Of(1));
            w.VisitNeighbors(ref inside);
            V mean = inside.Mean((w.C << 3) + w.C + spread.OffsetTimes9, k, leavesOutInside: V.Of(-1));
            at.Store((TSample*)rows.Output, V.Select(standsOut, mean, w.C));
        }
    }
}
