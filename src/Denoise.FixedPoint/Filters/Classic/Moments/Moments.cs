namespace Denoise.FixedPoint;

/// <summary>
/// A sample and its square in one lane, x²·2^12 + x (x²·2^20 + x when deep), so that one addition sums both.
/// </summary>
/// <remarks>
/// Nine samples take 12 bits and nine squares 20, which fills a lane of 32. When deep they take 20 and 36 of 64.
/// The order of samples is kept, so these may be sorted too.
/// </remarks>
internal static class Moments<V>
    where V : struct, ILanes<V>
{
    // NEON shifts by a literal four times as fast as by a count that the compiler finds only after inlining.
    [MethodImpl(AggressiveInlining)]
    public static V Of(V sample) => (V.Bits == 32 ? (sample * sample) << 12 : (sample * sample) << 20) + sample;

    /// <summary>The sum of the samples: for the moments of one, that sample.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Sum(V moments) => moments & V.Of(V.Bits == 32 ? (1 << 12) - 1 : (1 << 20) - 1);

    /// <summary>81·v from the moments of a window. It is below 2^21 (2^37 when deep).</summary>
    [MethodImpl(AggressiveInlining)]
    public static V VarianceTimes81(V window)
    {
        V sum = Sum(window), squares = V.Bits == 32 ? window >>> 12 : window >>> 20;
        return (squares << 3) + squares - (sum * sum);
    }

    /// <summary>9·(m − c) from the moments of a window and its centre sample.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V OffsetTimes9(V window, V center) => Sum(window) - ((center << 3) + center);
}
