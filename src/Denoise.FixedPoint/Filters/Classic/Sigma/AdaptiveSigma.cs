namespace Denoise.FixedPoint;

/// <summary>
/// The modified K-sigma filter with delta = alpha·√e, where the centre is at least √e from the mean. Squares are compared, so
/// there is no root.
/// </summary>
/// <remarks>
/// Only the variance needs lanes four times as wide as a sample. So one stage follows each row's samples with a row of limits,
/// twice as wide, and a second does the averaging on twice as many pixels at once.
/// </remarks>
internal static unsafe class AdaptiveSigma
{
    private const int RowWidths = 3;

    public static IEnumerable<Step> Steps(Settings settings, FrameLayout layout) =>
    [
        strip => strip.EachChannel(channel => ChainStage.Of(
            [channel.Build<Limiting, int, long>(settings), channel.Build<Averaging, short, int>(settings)],
            RowWidths * channel.RowBytes,
            channel.Memory)),
    ];

    private readonly struct Limiting : IChannelFilter
    {
        public static Stage Create<TSample, V>(Channel channel, Settings settings)
            where TSample : unmanaged
            where V : struct, ILanes<V> =>
            new AdaptiveStage<V, Limits<TSample, V>>(channel, new(settings["alpha"], channel.RowBytes));
    }

    private readonly struct Averaging : IChannelFilter
    {
        public static Stage Create<TSample, V>(Channel channel, Settings settings)
            where TSample : unmanaged
            where V : struct, ILanes<V> => new WindowStage<V, Average<TSample, V>>(
            channel, new(V.Of((int)settings["k"]), channel.RowBytes), RowWidths * sizeof(TSample), sizeof(TSample));
    }

    /// <summary>A limit is the least squared distance that is outside, or 0 where the centre stays.</summary>
    private struct Limits<TSample, V>(double alpha, nint limitsOffset) : IAdaptiveKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        // Takes the running variance to delta², as a fraction that fills a lane: below 1/2 for any alpha up to 70.
        // It is rounded up, so that a pixel exactly delta away is inside.
        private readonly V _toDeltaSquared =
            V.Of((long)Math.Ceiling(Math.ScaleB(alpha * alpha / 81, V.Bits - RunningVariance<V>.FractionBits)));

        public RunningVariance<V> Variance { private get; set; }

        [MethodImpl(AggressiveInlining)]
        public readonly void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            V standsOut = Variance.Advance(at, Spread<V>.Of(w), out V running);
            V deltaSquared = V.Bits == 32
                ? V.MultiplyHigh(running, _toDeltaSquared)
                : Lane.MultiplyFractions((running + V.Of(1)) << 16, _toDeltaSquared) >>> 16;
            V limit = V.Min(deltaSquared + V.Of(1), V.Of((1L << (V.Bits / 2)) - 1)) & standsOut;
            at.Store((TSample*)rows.Output, w.C);
            if (V.Bits == 32)
            {
                at.Store((ushort*)(rows.Output + limitsOffset), limit);
            }
            else
            {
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
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            byte* limits = rows.Middle + limitsOffset;
            V limit = V.Bits == 16 ? at.Load((ushort*)limits) : at.Load((int*)limits);
            var inside = new Inside<TSample, V, SquaredDistance<V>>(w.C, limit + SquaredDistance<V>.Bias);
            w.VisitNeighbors(ref inside);
            at.Store((TSample*)rows.Output, V.Select(V.Equal(limit, default), w.C, inside.Mean(w.Sum(), k, V.Of(-1))));
        }
    }

    /// <summary>A square fills the lane, sign bit too. Adding the sign bit makes the signed comparison an unsigned one.</summary>
    private readonly struct SquaredDistance<V> : IDistance<V>
        where V : struct, ILanes<V>
    {
        public static V Bias
        {
            [MethodImpl(AggressiveInlining)]
            get => V.Of(1L << (V.Bits - 1));
        }

        [MethodImpl(AggressiveInlining)]
        public static V Between(V a, V b) => ((a - b) * (a - b)) + Bias;
    }
}
