namespace Denoise.FixedPoint;

/// <summary>
/// Replaces black and white pixels by the mean of four medians, one for each corner's two sides, of the pixels that are neither.
/// </summary>
internal readonly unsafe struct DirectionalMedian : IStageFactory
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

            // Impulses become 0, and so sort first. Each region is a sorted row of three and a sorted pair from one side.
            V nw = Known(w.NW), ne = Known(w.NE), west = Known(w.W), east = Known(w.E), sw = Known(w.SW), se = Known(w.SE);
            V top1 = nw, top2 = Known(w.N), top3 = ne, bottom1 = sw, bottom2 = Known(w.S), bottom3 = se;
            Sorting.Sort(ref top1, ref top2, ref top3);
            Sorting.Sort(ref bottom1, ref bottom2, ref bottom3);
            V wrappedSum = V.Of(4);
            V top = V.Average(
                Region(top1, top2, top3, west, sw, ref wrappedSum), Region(top1, top2, top3, east, se, ref wrappedSum));
            V bottom = V.Average(
                Region(bottom1, bottom2, bottom3, west, nw, ref wrappedSum), Region(bottom1, bottom2, bottom3, east, ne, ref wrappedSum));

            // Eight values do not add up within a lane. Three rounds of averaging come out up to 1.5 high, so the rounded mean
            // is that result or the one below, and the low bits of the sum tell which: sum + 4 − 8·result is from −8 to 7.
            V high = V.Average(top, bottom);
            V tooHigh = V.Less(V.Of(7), wrappedSum - (high << 3));
            at.Store((TSample*)rows.Output, V.Select(isImpulse, high + tooHigh, w.C));
        }

        [MethodImpl(AggressiveInlining)]
        private V Known(V pixel) => V.AndNot(pixel, V.Equal(pixel, white));

        /// <summary>Averages the two middle known pixels of a ≤ b ≤ c, d and e, and adds both to a sum.</summary>
        [MethodImpl(AggressiveInlining)]
        private V Region(V a, V b, V c, V d, V e, ref V sum)
        {
            Sorting.Order(ref d, ref e);
            Sorting.Order(ref a, ref d);
            Sorting.Order(ref c, ref d);
            Sorting.Order(ref b, ref e);
            Sorting.Order(ref b, ref c);
            Sorting.Order(ref d, ref e);
            e = V.Select(V.Equal(e, default), grey, e);
            V lower = V.Select(V.Equal(d, default), e, V.Select(V.Equal(b, default), d, c));
            V upper = V.Select(V.Equal(c, default), e, V.Select(V.Equal(a, default), d, c));
            sum += lower + upper;
            return V.Average(lower, upper);
        }
    }
}
