namespace Denoise.FixedPoint;

/// <summary>
/// The modified K-sigma filter with delta = alpha·√e, where the centre is at least √e from the mean. Squares are compared, so
/// there is no root.
/// </summary>
/// <remarks>
/// Only the variance needs lanes four times as wide as a sample. So one stage writes a row of counted samples and a row
/// of limits, both twice as wide, and a second does the averaging on twice as many pixels at once.
/// </remarks>
internal static unsafe class AdaptiveSigma
{
    private const int RowWidths = 4;

    public static IEnumerable<Step> Steps(Settings settings, FrameLayout layout) =>
    [
        strip => strip.EachChannel(channel => ChainStage.Of(
            [channel.Build<Limiting, int, long>(settings), channel.Build<Averaging, ushort, int>(settings)],
            RowWidths * channel.RowBytes,
            channel.Memory)),
    ];

    private readonly struct Limiting : IChannelFilter
    {
        public static Stage Create<TSample, V>(Channel channel, Settings settings)
            where TSample : unmanaged
            where V : struct, ILanes<V> =>
            new AdaptiveStage<V, Limits<TSample, V>>(channel, new(settings["alpha"], 2 * channel.RowBytes));
    }

    private readonly struct Averaging : IChannelFilter
    {
        public static Stage Create<TSample, V>(Channel channel, Settings settings)
            where TSample : unmanaged
            where V : struct, ILanes<V> => new WindowStage<V, Average<TSample, V>>(
            channel, new(V.Of((int)settings["k"]), 2 * channel.RowBytes), RowWidths * sizeof(TSample), sizeof(TSample));
    }

    /// <summary>A limit is the least squared distance that is outside, or 0 where the centre stays.</summary>
    private struct Limits<TSample, V>(double alpha, nint limitsOffset) : IAdaptiveKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        // Takes the running variance to delta², as a fraction in Q31 (Q64 when deep) that is below 1/2 for any alpha.
        // It is rounded up, so that a pixel exactly delta away is inside.
        private readonly V _toDeltaSquared =
            V.Of((long)Math.Ceiling(Math.ScaleB(alpha * alpha / 81, (V.Bits == 32 ? 31 : 64) - RunningVariance<V>.FractionBits)));

        private readonly V _one = V.Of(1), _largestLimit = V.Of((1L << (V.Bits / 2)) - 1);
        private readonly V _counted = V.Of(Inside<TSample, V, SquaredDistance<V>>.One);

        public RunningVariance<V> Variance { private get; set; }

        [MethodImpl(AggressiveInlining)]
        public readonly void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var moments = MomentRows<V>.Load(rows, at);
            V counted = Moments<V>.Sum(moments.C) + _counted, standsOut = Variance.Advance(at, moments, out V running);
            V deltaSquared = V.Bits == 32
                ? V.MultiplyQ31(running, _toDeltaSquared)
                : Lane.MultiplyFractions((running + _one) << 16, _toDeltaSquared) >>> 16;
            V limit = V.Min(deltaSquared + _one, _largestLimit) & standsOut;
            if (V.Bits == 32)
            {
                at.Store((ushort*)rows.Output, counted);
                at.Store((ushort*)(rows.Output + limitsOffset), limit);
            }
            else
            {
                at.Store((uint*)rows.Output, counted);
                at.Store((uint*)(rows.Output + limitsOffset), limit);
            }
        }
    }

    private readonly struct Average<TSample, V>(V k, nint limitsOffset) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = V.Bits == 16 ? Window<V>.Load<ushort, TColumns>(rows, at) : Window<V>.Load<int, TColumns>(rows, at);
            byte* limits = rows.Middle + limitsOffset;
            V limit = V.Bits == 16 ? at.Load((ushort*)limits) : at.Load((int*)limits);
            var inside = new Inside<TSample, V, SquaredDistance<V>>(w.C, SquaredDistance<V>.Biased(limit));
            w.VisitNeighbors(ref inside);
            V center = w.C - V.Of(Inside<TSample, V, SquaredDistance<V>>.One);
            at.Store((TSample*)rows.Output, V.Select(V.Equal(limit, default), center, inside.Mean(w.Sum(), k, V.Of(-1))));
        }
    }

    /// <summary>
    /// A square fills its lane. Those of 32 bits are signed, so adding the sign bit makes them compare as unsigned.
    /// </summary>
    private readonly struct SquaredDistance<V> : IDistance<V>
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public static V Biased(V square) => V.Bits == 16 ? square : square + V.Of(int.MinValue);

        [MethodImpl(AggressiveInlining)]
        public static V Between(V a, V b) => Biased((a - b) * (a - b));
    }
}
