namespace Denoise.FixedPoint;

/// <summary>
/// Replaces black and white pixels by the mean of four medians, one for each corner's two sides, of the pixels that are neither.
/// </summary>
internal readonly unsafe struct DirectionalMedian : IChannelFilter
{
    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> =>
        new WindowStage<V, Kernel<TSample, V>>(channel, new(V.Of(channel.MaxValue), V.Of(Q.Round(channel.Levels(128)))));

    private readonly struct Kernel<TSample, V>(V white, V grey) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            V isImpulse = V.Equal(Known(w.C), default);
            if (!V.Any(isImpulse))
            {
                at.Store((TSample*)rows.Output, w.C);
                return;
            }

            // Impulses become 0, and so sort first. Each region is a sorted row of three and two pixels of one side.
            V nw = Known(w.NW), ne = Known(w.NE), west = Known(w.W), east = Known(w.E), sw = Known(w.SW), se = Known(w.SE);
            V top1 = nw, top2 = Known(w.N), top3 = ne, bottom1 = sw, bottom2 = Known(w.S), bottom3 = se;
            Sorting.Sort(ref top1, ref top2, ref top3);
            Sorting.Sort(ref bottom1, ref bottom2, ref bottom3);
            var sum = Middles(top1, top2, top3, west, sw).Join(Middles(top1, top2, top3, east, se))
                .Join(Middles(bottom1, bottom2, bottom3, west, nw).Join(Middles(bottom1, bottom2, bottom3, east, ne)));

            // Rounded half up, the mean is the rough one, or 1 less where that is over half a level high.
            at.Store((TSample*)rows.Output, V.Select(isImpulse, sum.RoughMean + V.Less(V.Of(4), sum.Excess), w.C));
        }

        [MethodImpl(AggressiveInlining)]
        private V Known(V pixel) => V.Select(V.Equal(pixel, white), default, pixel);

        /// <summary>The two middle known pixels of a ≤ b ≤ c, d and e. With an odd number known, they are the same one.</summary>
        [MethodImpl(AggressiveInlining)]
        private SumOfEight<V> Middles(V a, V b, V c, V d, V e)
        {
            Sorting.Order(ref d, ref e);
            Sorting.Order(ref a, ref d);
            Sorting.Order(ref c, ref d);
            Sorting.Order(ref b, ref e);
            Sorting.Order(ref b, ref c);
            Sorting.Order(ref d, ref e);
            e = V.Select(V.Equal(e, default), grey, e);
            return SumOfEight<V>.Pair(
                V.Select(V.Equal(d, default), e, V.Select(V.Equal(b, default), d, c)),
                V.Select(V.Equal(c, default), e, V.Select(V.Equal(a, default), d, c)));
        }
    }
}
