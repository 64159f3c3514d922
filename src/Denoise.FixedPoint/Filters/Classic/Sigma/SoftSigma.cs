namespace Denoise.FixedPoint;

/// <summary>A mean whose weights fall in a straight line from 1 to 0 between two distances from the centre.</summary>
internal readonly unsafe struct SoftSigma : IChannelFilter
{
    private const double HighKneeInSigmas = 2.5;

    public static string? Validate(Settings settings) => (settings.Optional("low"), settings.Optional("high")) switch
    {
        (null, null) => null,
        (null, _) or (_, null) => "low and high go together. Give both, or sigma alone.",
        _ when settings.Optional(Parameter.Sigma.Name) is not null => "give either sigma, or low and high.",
        var (low, high) => low < high ? null : "low must be less than high.",
    };

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        double? sigma = settings.Optional(Parameter.Sigma.Name);
        if ((settings.Optional("low") ?? sigma) is { } low)
        {
            double high = settings.Optional("high") ?? (HighKneeInSigmas * low);
            return new WindowStage<V, Kernel<TSample, V>>(channel, new(channel.Levels(low), channel.Levels(high)));
        }

        var estimator = channel.Share(() => new BartlettEstimator());
        return new ProbedStage(new BartlettProbe<TSample, V>(channel, estimator), new Estimating<TSample, V>(channel, estimator));
    }

    private sealed class Estimating<TSample, V>(Channel channel, BartlettEstimator estimator)
        : WindowStage<V, Kernel<TSample, V>>(channel, default)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        protected override void OnBegin() => Kernel = new(estimator.Sigma, HighKneeInSigmas * estimator.Sigma);
    }

    /// <summary>
    /// A weight is the distance left to the high knee, scaled by a power of two so that a whole weight has 12 bits (20 when
    /// deep). Nine of them, the sample's bits and one more for the division fit a lane four times as wide as the sample.
    /// </summary>
    private readonly struct Kernel<TSample, V> : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly int _shift;
        private readonly V _high;
        private readonly V _whole;

        public Kernel(double low, double high)
        {
            // The shift stops where the high knee, up to 2.5 times white, would leave the lane. The knees are then within a
            // thousandth of a level of each other.
            int sampleBits = 8 * sizeof(TSample);
            _shift = Math.Min(sampleBits + 3 - Math.ILogB(Math.Max(high - low, 1e-9)), V.Bits - sampleBits - 3);
            long scaledHigh = Q.Round(high, _shift), whole = scaledHigh - Q.Round(low, _shift);
            (_high, _whole) = whole > 0 ? (V.Of(scaledHigh), V.Of(whole)) : (V.Of(scaledHigh + 1), V.Of(1));
        }

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            var sums = new WeightedSums<V>(w.C, _shift, _high, _whole);
            w.VisitNeighbors(ref sums);
            at.Store((TSample*)rows.Output, Lane.Divide(sums.Pixels + (sums.Weights >>> 1), sums.Weights, 8 * sizeof(TSample)));
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private struct WeightedSums<V>(V center, int shift, V high, V whole) : INeighborVisitor<V>
        where V : struct, ILanes<V>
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
