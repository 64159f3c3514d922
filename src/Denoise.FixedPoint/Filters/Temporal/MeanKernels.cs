using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// The passes of the running mean that take each sample alone. Rows are whole blocks long, and samples fill 16 bits unsigned.
/// </summary>
internal static unsafe class MeanKernels<V>
    where V : struct, ILanes<V>
{
    public const int UnitGainQ12 = 1 << 12;

    private const int SignBit = 0x8000;

    /// <summary>
    /// Shifts samples left to fill 16 bits, and divides those by 2^shift, modulo 2^16, for their working values.
    /// </summary>
    /// <remarks>It reads nothing past the row's end, and may work in place.</remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Widen<TSample>(TSample* row, short* samples, short* working, nint width, int maxValue, int bits, int shift)
        where TSample : unmanaged
    {
        V largest = V.Of(maxValue), factor = V.Of(1 << bits), toWorking = V.Of(1L << Math.Max(bits - shift, 0));
        nint x = 0, last = width - V.Count;
        for (nint end = shift <= bits ? last : -1; x <= end; x += V.Count)
        {
            V level = V.MinUnsigned(V.Load(row + x), largest);
            V.Store(samples + x, sizeof(TSample) == 1 ? level << 8 : level * factor);
            V.Store(working + x, level * toWorking);
        }

        for (; x <= last; x += V.Count)
        {
            V sample = V.MinUnsigned(V.Load(row + x), largest) * factor;
            V.Store(samples + x, sample);
            V.Store(working + x, sample >>> shift);
        }

        for (; x < width; x++)
        {
            long sample = Math.Min(Lane.Extend(row[x]), maxValue) << bits;
            (samples[x], working[x]) = ((short)sample, (short)(sample << 16 >> (16 + shift)));
        }
    }

    /// <summary>Turns the shares of two pairs of rows into the part of each difference that is taken back.</summary>
    /// <param name="upperQ15">The first pair's shares, which are replaced by the greater of the two.</param>
    /// <param name="lowerQ15">The second's.</param>
    /// <param name="sharesQ8">The greater, for the history.</param>
    /// <param name="keptQ15">A row for each pair.</param>
    /// <param name="width">The samples in a row.</param>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void SplitShares(short* upperQ15, short* lowerQ15, byte* sharesQ8, short* keptQ15, nint width)
    {
        // The square of the largest share is a step short of 1.
        V whole = V.Of(short.MaxValue - 1);
        short* lowerKeptQ15 = keptQ15 + width;
        for (nint x = 0; x < width; x += V.Count)
        {
            V upper = V.Load(upperQ15 + x), lower = V.Load(lowerQ15 + x), greater = V.Max(upper, lower);
            V.Store(keptQ15 + x, whole - V.MultiplyQ15(upper, upper));
            V.Store(lowerKeptQ15 + x, whole - V.MultiplyQ15(lower, lower));
            V.Store(upperQ15 + x, greater);
            V.Store(sharesQ8 + x, greater >>> 7);
        }
    }

    /// <summary>Writes how many times less noise the means have than shrinkage measured in the samples: from 1 to 8.</summary>
    /// <param name="sharesQ15">The shares of the noise that changes.</param>
    /// <param name="plans">The plan of each block.</param>
    /// <param name="gainsQ12">Where the gains go.</param>
    /// <param name="width">The samples in a row.</param>
    /// <param name="fixedShareQ15">The share of the noise's deviation that stands still.</param>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void FindGains(short* sharesQ15, BlockPlan* plans, short* gainsQ12, nint width, int fixedShareQ15)
    {
        V one = V.Of(short.MaxValue), changing = V.Of(short.MaxValue - fixedShareQ15), unit = V.Of(UnitGainQ12);
        V highByte = V.Of(0x0F00), eighth = V.Of((1 << 12) + 1);
        for (nint x = 0; x < width; plans++)
        {
            V belief = V.Of(plans->BeliefQ15);
            for (nint end = x + Block; x < end; x += V.Count)
            {
                // The larger of these two is close to the root of the sum of the two kinds' variances.
                V share = V.Load(sharesQ15 + x);
                V left = V.Max(share, one - V.MultiplyQ15(one - V.MultiplyQ15(share, share), changing));
                left = V.Max(V.MultiplyQ15(left, belief), eighth);

                // The reciprocal at the middle of each sixteenth, and two steps of Newton's method, which stay below it.
                V gain = V.PickBytes(0x22_27_2F_39_49_66_7F_00, 0x11_12_13_14_16_18_1B_1E, (left >>> 3) & highByte);
                gain += V.MultiplyQ15(gain, (unit - V.MultiplyQ15(gain, left)) << 3);
                gain = V.AddClamped(gain, V.MultiplyQ15(gain, (unit - V.MultiplyQ15(gain, left)) << 3));
                V.Store(gainsQ12 + x, V.Max(gain, unit));
            }
        }
    }

    /// <summary>Takes the kept part of each difference from the sample, in working values and on the 16-bit scale.</summary>
    /// <remarks>The second is never far from the sample, even where a difference has wrapped.</remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Blend(
        short* samples, short* working, short* differences, short* keptQ15, short* history, short* means, nint width, int shift)
    {
        V sign = V.Of(SignBit), factor = V.Of(shift >= 0 ? 1 << shift : 1 << (15 + shift));
        V most = V.Of(short.MaxValue >> Math.Max(shift, 0)), least = default(V) - most;
        nint x = 0;
        for (nint end = shift >= 0 ? width : 0; x < end; x += V.Count)
        {
            V change = V.MultiplyQ15(V.Load(differences + x), V.Load(keptQ15 + x));
            V mean = V.SubtractClamped(V.Load(samples + x) ^ sign, Lane.Clamp(change, least, most) * factor) ^ sign;
            V.Store(history + x, V.Load(working + x) - change);
            V.Store(means + x, mean);
        }

        for (; x < width; x += V.Count)
        {
            V change = V.MultiplyQ15(V.Load(differences + x), V.Load(keptQ15 + x));
            V mean = V.SubtractClamped(V.Load(samples + x) ^ sign, V.MultiplyQ15(change, factor)) ^ sign;
            V.Store(history + x, V.Load(working + x) - change);
            V.Store(means + x, mean);
        }
    }
}
