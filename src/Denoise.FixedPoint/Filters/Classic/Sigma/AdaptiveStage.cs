namespace Denoise.FixedPoint;

/// <summary>
/// The running variance e[y] = (v[y] + e[y−1] + e[y−2]) / 3 down each column, kept as 81·e with <see cref="FractionBits"/>.
/// 81·v has 21 bits (37 when deep), so three terms in Q7 stay below 2^30 (2^46).
/// </summary>
internal readonly unsafe struct RunningVariance<V>(byte* current, byte* previous, byte* beforePrevious)
    where V : struct, ILanes<V>
{
    public const int FractionBits = 7;

    /// <summary>Moves on to this row. Returns the mask of the pixels at least √e from their mean.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Advance<TColumns>(TColumns at, in Window<V> moments, out V running)
        where TColumns : struct, IColumns<V>
    {
        V window = moments.Sum(), offsetTimes9 = Moments<V>.OffsetTimes9(window, Moments<V>.Sum(moments.C));
        V earlier = WideRows.LoadLanes<V, TColumns>(at, previous) + WideRows.LoadLanes<V, TColumns>(at, beforePrevious);
        running = Third((Moments<V>.VarianceTimes81(window) << FractionBits) + earlier);
        WideRows.StoreLanes(at, current, running);
        return V.AtMost(running, (offsetTimes9 * offsetTimes9) << FractionBits);
    }

    // Exact, so that a column of equal windows keeps e = v.
    // When deep, 2^24 = 3·0x555555 + 1 splits it into parts that fit a multiply.
    [MethodImpl(AggressiveInlining)]
    private static V Third(V x) => V.Bits == 32
        ? V.MultiplyQ31(x, V.Of(0x2AAAAAAB))
        : ((x >>> 24) * V.Of(0x555555)) + ((((x >>> 24) + (x & V.Of(0xFFFFFF))) * V.Of(0x55555556)) >>> 32);
}

/// <summary>A kernel that acts only where the centre stands out from the running variance. It reads rows of moments.</summary>
internal interface IAdaptiveKernel<V> : IWindowKernel<V>
    where V : struct, ILanes<V>
{
    RunningVariance<V> Variance { set; }
}

/// <summary>Keeps the three rows of running variance for an <see cref="IAdaptiveKernel{V}"/>.</summary>
internal sealed unsafe class AdaptiveStage<V, TKernel>(Channel channel, TKernel kernel)
    : WindowStage<V, TKernel>(channel, kernel)
    where V : struct, ILanes<V>
    where TKernel : struct, IAdaptiveKernel<V>
{
    private readonly MomentRows<V> _moments = new(channel);
    private readonly RowRing _variances = new(channel.Memory, depth: 3, channel.Width * V.Bits / 8);
    private readonly int _width = channel.Width;

    protected override void Sweep(in WindowRows rows, int y, int count)
    {
        var moments = _moments.Advance(rows, y, count);
        if (y == 0)
        {
            var earlier = moments with { Output = _variances[0], SecondOutput = _variances[1] };
            RowDriver<V, FirstVariances>.Run(default, earlier, _width, 0, _width, V.Bits / 8);
        }

        Kernel.Variance = new(_variances[y + 2], _variances[y + 1], _variances[y]);
        base.Sweep(moments, y, count);
    }

    /// <summary>Fills the two rows before the first with its own variance, which makes e[0] = e[−1] = v[0].</summary>
    private readonly struct FirstVariances : IWindowKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            V variance = Moments<V>.VarianceTimes81(MomentRows<V>.Load(rows, at).Sum()) << RunningVariance<V>.FractionBits;
            WideRows.StoreLanes(at, rows.Output, variance);
            WideRows.StoreLanes(at, rows.SecondOutput, variance);
        }
    }
}
