namespace Denoise.FixedPoint;

/// <summary>The median of the window with each pixel repeated by its weight.</summary>
internal readonly unsafe struct WeightedMedian : IChannelFilter
{
    public const string DefaultWeights = "121232121";

    public static Parameter Weights { get; } = new(
        "weights",
        DefaultWeights,
        "the copies of each pixel, in reading order",
        "nine digits with an odd total",
        text => text.Length == 9 && text.All(char.IsAsciiDigit) && text.Sum(digit => digit - '0') % 2 == 1 ? text : null);

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        string weights = settings.Get<string>(Weights.Name);
        return weights == DefaultWeights
            ? new WindowStage<V, DefaultKernel<TSample, V>>(channel, default)
            : new WindowStage<V, Kernel<TSample, V>>(channel, new([.. weights.Select(digit => digit - '0')]));
    }

    /// <summary>
    /// The least value with weight 8 at or below it. Corners weigh 1 and sides 2, so with each kind sorted, only a few
    /// combinations reach 8 without the centre, or 5 with it.
    /// </summary>
    private readonly struct DefaultKernel<TSample, V> : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            V corner1 = w.NW, corner2 = w.NE, corner3 = w.SW, corner4 = w.SE, side1 = w.N, side2 = w.W, side3 = w.E, side4 = w.S;
            Sorting.Sort(ref corner1, ref corner2, ref corner3, ref corner4);
            Sorting.Sort(ref side1, ref side2, ref side3, ref side4);
            V reaches5 = V.Min(side3, V.Min(V.Max(corner1, side2), V.Max(corner3, side1)));
            V reaches8 = V.Min(side4, V.Min(V.Max(corner2, side3), V.Max(corner4, side2)));
            at.Store((TSample*)rows.Output, Lane.Clamp(w.C, reaches5, reaches8));
        }
    }

    /// <summary>
    /// The least pixel that has over half the weight at or below it. The weights total 81 at most, which fits a byte.
    /// </summary>
    private readonly struct Kernel<TSample, V>(int[] weights) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly V _half = V.Of(weights.Sum() / 2);
        private readonly Window<V> _weights = new()
        {
            NW = V.Of(weights[0]),
            N = V.Of(weights[1]),
            NE = V.Of(weights[2]),
            W = V.Of(weights[3]),
            C = V.Of(weights[4]),
            E = V.Of(weights[5]),
            SW = V.Of(weights[6]),
            S = V.Of(weights[7]),
            SE = V.Of(weights[8]),
        };

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            var pixels = w;
            V least = ~default(V);
            for (int i = 0; i < 9; i++)
            {
                V x = pixels[i];
                V weight = Below(w.NW, x, _weights.NW) + Below(w.N, x, _weights.N) + Below(w.NE, x, _weights.NE)
                    + (Below(w.W, x, _weights.W) + Below(w.C, x, _weights.C) + Below(w.E, x, _weights.E))
                    + (Below(w.SW, x, _weights.SW) + Below(w.S, x, _weights.S) + Below(w.SE, x, _weights.SE));
                least = V.Min(least, x | V.AtMost(weight, _half));
            }

            at.Store((TSample*)rows.Output, least);
        }

        [MethodImpl(AggressiveInlining)]
        private static V Below(V pixel, V level, V weight) => V.AtMost(pixel, level) & weight;
    }
}
