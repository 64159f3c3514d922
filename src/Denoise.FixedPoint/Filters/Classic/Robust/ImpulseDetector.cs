namespace Denoise.FixedPoint;

/// <summary>
/// Hahn's detector. White where the centre is at most the 2nd smallest or at least the 2nd largest of the nine, and its mean
/// distance to its neighbours reaches a threshold. Black elsewhere.
/// </summary>
internal readonly unsafe struct ImpulseDetector : IChannelFilter
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> =>
        new WindowStage<V, Kernel<TSample, V>>(
            channel, new((long)Math.Ceiling(8 * channel.Levels(settings["threshold"])), channel.MaxValue));

    /// <summary>The sum of the distances from a window's centre to its neighbours.</summary>
    [MethodImpl(AggressiveInlining)]
    public static SumOfEight<V> Distances<V>(in Window<V> w)
        where V : struct, ILanes<V> =>
        Distances(w.NW, w.N, w.C).Join(Distances(w.NE, w.W, w.C)).Join(Distances(w.E, w.SW, w.C).Join(Distances(w.S, w.SE, w.C)));

    [MethodImpl(AggressiveInlining)]
    private static SumOfEight<V> Distances<V>(V a, V b, V center)
        where V : struct, ILanes<V> => SumOfEight<V>.Pair(V.Distance(a, center), V.Distance(b, center));

    private readonly struct Kernel<TSample, V>(long leastSum, int maxValue) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly V _leastMean = V.Of((leastSum + 7) / 8), _slack = V.Of(-leastSum & 7), _white = V.Of(maxValue);

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            var distances = Distances(w);

            // The excess is at most 12, so a rough mean that is 2 past the least settles it.
            V margin = V.Min(distances.RoughMean - _leastMean, V.Of(2));
            V isFar = V.AtMost(_leastMean, distances.RoughMean) & V.AtMost(distances.Excess, (margin << 3) + _slack);

            V a1 = w.NW, a2 = w.N, a3 = w.NE, a4 = w.W, b1 = w.E, b2 = w.SW, b3 = w.S, b4 = w.SE;
            Sorting.Sort(ref a1, ref a2, ref a3, ref a4);
            Sorting.Sort(ref b1, ref b2, ref b3, ref b4);
            V secondLeast = V.Min(V.Max(a1, b1), V.Min(a2, b2)), secondGreatest = V.Max(V.Min(a4, b4), V.Max(a3, b3));
            at.Store((TSample*)rows.Output, isFar & (V.AtMost(w.C, secondLeast) | V.AtMost(secondGreatest, w.C)) & _white);
        }
    }
}
