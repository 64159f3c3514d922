namespace Denoise.FixedPoint;

/// <summary><see cref="SoftSigma"/> for any depth and any knees.</summary>
/// <remarks>Nine weights, the sample's bits and one more for the division fit a lane four times as wide as the sample.</remarks>
internal readonly unsafe struct WideSoftSigma<TSample, V>(WeightRamp ramp) : IWindowKernel<V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly int _shift = ramp.Shift;
    private readonly V _high = V.Of(ramp.High), _whole = V.Of(ramp.Whole);

    [MethodImpl(AggressiveInlining)]
    public void Apply<TColumns>(in WindowRows rows, TColumns at)
        where TColumns : struct, IColumns<V>
    {
        var w = Window<V>.Load<TSample, TColumns>(rows, at);
        var sums = new WeightedSums(w.C, _shift, _high, _whole);
        w.VisitNeighbors(ref sums);
        at.Store((TSample*)rows.Output, Lane.Divide(sums.Pixels + (sums.Weights >>> 1), sums.Weights, 8 * sizeof(TSample)));
    }

    [method: MethodImpl(AggressiveInlining)]
    private struct WeightedSums(V center, int shift, V high, V whole) : INeighborVisitor<V>
    {
        private readonly V _center = center, _whole = whole;

        public V Weights = whole, Pixels = whole * center;

        [MethodImpl(AggressiveInlining)]
        public void Visit(V neighbor)
        {
            V weight = Lane.Clamp(high - (V.Distance(neighbor, _center) << shift), default, _whole);
            Weights += weight;
            Pixels += weight * neighbor;
        }
    }
}
