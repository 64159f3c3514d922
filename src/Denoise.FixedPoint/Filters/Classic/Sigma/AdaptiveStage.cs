namespace Denoise.FixedPoint;

/// <summary>
/// The running variance e[y] = (v[y] + e[y−1] + e[y−2]) / 3 down each column, kept as 81·e with <see cref="FractionBits"/>.
/// 81·v has 21 bits (37 when deep), so three terms in Q7 stay below 2^30 (2^46).
/// </summary>
internal readonly unsafe struct RunningVariance<V>(byte* current, byte* previous, byte* beforePrevious, bool isFirstRow)
    where V : struct, ILanes<V>
{
    public const int FractionBits = 7;

    /// <summary>Moves on to this row. Returns the mask of the pixels at least √e from their mean.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Advance<TColumns>(TColumns at, in Spread<V> spread, out V running)
        where TColumns : struct, IColumns<V>
    {
        running = spread.VarianceTimes81 << FractionBits;
        if (isFirstRow)
        {
            WideRows.StoreLanes(at, previous, running);
        }
        else
        {
            running =
                Third(running + WideRows.LoadLanes<V, TColumns>(at, previous) + WideRows.LoadLanes<V, TColumns>(at, beforePrevious));
        }

        WideRows.StoreLanes(at, current, running);
        return V.AtMost(running, (spread.OffsetTimes9 * spread.OffsetTimes9) << FractionBits);
    }

    // Exact, so that a column of equal windows keeps e = v.
    // When deep, 2^24 = 3·0x555555 + 1 splits it into parts that fit a multiply.
    [MethodImpl(AggressiveInlining)]
    private static V Third(V x) => V.Bits == 32
        ? V.MultiplyHigh(x, V.Of(0x55555556))
        : ((x >>> 24) * V.Of(0x555555)) + ((((x >>> 24) + (x & V.Of(0xFFFFFF))) * V.Of(0x55555556)) >>> 32);
}

/// <summary>A kernel that acts only where the centre stands out from the running variance.</summary>
internal interface IAdaptiveKernel<V> : IWindowKernel<V>
    where V : struct, ILanes<V>
{
    RunningVariance<V> Variance { set; }
}

/// <summary>Keeps the three rows of running variance for an <see cref="IAdaptiveKernel{V}"/>.</summary>
internal sealed unsafe class AdaptiveStage<V, TKernel>(Channel channel, TKernel kernel) : WindowStage<V, TKernel>(channel, kernel)
    where V : struct, ILanes<V>
    where TKernel : struct, IAdaptiveKernel<V>
{
    private readonly RowRing _variances = new(channel.Memory, depth: 3, channel.Width * V.Bits / 8);

    protected override void Sweep(in WindowRows rows, int y, int count)
    {
        Kernel.Variance = new(_variances[y + 2], _variances[y + 1], _variances[y], isFirstRow: y == 0);
        base.Sweep(rows, y, count);
    }
}
