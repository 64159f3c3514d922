using System.Numerics;

namespace Denoise.FixedPoint;

/// <summary>Arithmetic that is built from the lane operations, and so is the same on every width.</summary>
internal static unsafe class Lane
{
    [MethodImpl(AggressiveInlining)]
    public static T Truncate<T>(long value)
        where T : unmanaged =>
        sizeof(T) == 1 ? Unsafe.BitCast<byte, T>((byte)value)
        : sizeof(T) == 2 ? Unsafe.BitCast<ushort, T>((ushort)value)
        : sizeof(T) == 4 ? Unsafe.BitCast<int, T>((int)value)
        : Unsafe.BitCast<long, T>(value);

    [MethodImpl(AggressiveInlining)]
    public static long Extend<T>(T value)
        where T : unmanaged =>
        sizeof(T) == 1 ? Unsafe.BitCast<T, byte>(value)
        : typeof(T) == typeof(short) ? Unsafe.BitCast<T, short>(value)
        : sizeof(T) == 2 ? Unsafe.BitCast<T, ushort>(value)
        : sizeof(T) == 4 ? Unsafe.BitCast<T, int>(value)
        : Unsafe.BitCast<T, long>(value);

    /// <summary>The bits that a value of 0 or more needs.</summary>
    public static int BitLength(long value) => 64 - BitOperations.LeadingZeroCount((ulong)value);

    [MethodImpl(AggressiveInlining)]
    public static V Clamp<V>(V value, V low, V high)
        where V : struct, ILanes<V> => V.Min(V.Max(value, low), high);

    /// <summary>⌊x / 9⌋, exact below 2^15 with byte samples, and below 2^29 with deeper ones.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V DivideBy9<TSample, V>(V x)
        where TSample : unmanaged
        where V : struct, ILanes<V> =>
        V.Bits == 16 ? V.MultiplyHigh(x, V.Of(7282))
        : V.Bits == 64 ? (x * V.Of(477_218_589)) >>> 32
        : sizeof(TSample) == 1 ? (x * V.Of(7282)) >>> 16
        : V.MultiplyHigh(x, V.Of(477_218_589));

    /// <summary>The rounded mean of 1 to 9 samples, from their sum. The lanes are twice as wide as a sample.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V RoundedMean<TSample, V>(V sum, V count)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        if (sizeof(TSample) > 1)
        {
            return Divide(sum + (count >>> 1), count, quotientBits: 16);
        }

        // The two bytes of ⌈2^15 / count⌉, or 2^15 − 1 for one. Entry 0 is 0, which keeps the rest of each lane clear.
        V low = V.PickBytes(0x4A_56_9A_00_AB_00_FF_00, 0x39_00, count);
        V high = V.PickBytes(0x12_15_19_20_2A_40_7F_00, 0x0E_10, count);
        return V.MultiplyQ15(sum, (high << 8) | low);
    }

    /// <summary>A product whose second factor may need up to 55 bits of a 64-bit lane. Neither factor is negative.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V MultiplyWide<V>(V narrow, V wide)
        where V : struct, ILanes<V> =>
        V.Bits == 64 ? (narrow * (wide & V.Of(0xFFFFFF))) + ((narrow * (wide >>> 24)) << 24) : narrow * wide;

    /// <summary>A size with the sign of another number.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V WithSignOf<V>(V size, V signed)
        where V : struct, ILanes<V>
    {
        V negative = signed >> (V.Bits - 1);
        return (size ^ negative) - negative;
    }

    /// <summary>
    /// ⌊numerator / divisor⌋ by restoring division. The quotient must fit <paramref name="quotientBits"/>, and
    /// divisor · 2^(quotientBits + 1) must not pass 2^Bits.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V Divide<V>(V numerator, V divisor, int quotientBits)
        where V : struct, ILanes<V>
    {
        V step = DivisionStep(divisor, quotientBits);
        for (int bit = 0; bit < quotientBits; bit++)
        {
            numerator = NextQuotientBit(numerator, step);
        }

        return numerator & V.Of((1L << quotientBits) - 1);
    }

    /// <summary>Two of <see cref="Divide{V}(V, V, int)"/> in one loop, which hide each other's latency.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void DivideBoth<V>(ref V first, V firstDivisor, ref V second, V secondDivisor, int quotientBits)
        where V : struct, ILanes<V>
    {
        V firstStep = DivisionStep(firstDivisor, quotientBits), secondStep = DivisionStep(secondDivisor, quotientBits);
        V mask = V.Of((1L << quotientBits) - 1);
        do
        {
            first = NextQuotientBit(first, firstStep);
            second = NextQuotientBit(second, secondStep);
        }
        while (--quotientBits > 0);

        first &= mask;
        second &= mask;
    }

    /// <summary>
    /// What <see cref="NextQuotientBit"/> subtracts: the aligned divisor, less the 1 that becomes a quotient bit.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static V DivisionStep<V>(V divisor, int quotientBits)
        where V : struct, ILanes<V> => (divisor << quotientBits) - V.Of(1);

    /// <summary>
    /// The remainder is in the high bits and the quotient in the low. A subtraction that fails wraps, and loses.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static V NextQuotientBit<V>(V state, V step)
        where V : struct, ILanes<V>
    {
        V doubled = state + state;
        return V.MinUnsigned(doubled, doubled - step);
    }

    /// <summary>
    /// The product of two unsigned fractions that fill their lanes. On 64-bit lanes the last 4 bits may be short.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V MultiplyFractions<V>(V a, V b)
        where V : struct, ILanes<V> => V.Bits == 64 ? MultiplyLongFractions(a, b) : V.MultiplyHigh(a, b);

    /// <summary><see cref="ILanes{V}.Normalize"/> where no instruction counts leading zeros.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V NormalizeInSteps<V>(V a, out V shift)
        where V : struct, ILanes<V>
    {
        shift = default;
        if (V.Bits == 64)
        {
            a = RaiseIfClear(a, 32, ref shift);
        }

        a = RaiseIfClear(RaiseIfClear(a, 16, ref shift), 8, ref shift);
        return RaiseIfClear(RaiseIfClear(RaiseIfClear(a, 4, ref shift), 2, ref shift), 1, ref shift);
    }

    [MethodImpl(AggressiveInlining)]
    private static V RaiseIfClear<V>(V a, int bits, ref V shift)
        where V : struct, ILanes<V>
    {
        V clear = V.Equal(a >>> (V.Bits - bits), default);
        shift = shift + shift - clear;
        return V.Select(clear, a << bits, a);
    }

    // In pieces of 31 bits, which the signed multiply takes as they are.
    [MethodImpl(AggressiveInlining)]
    private static V MultiplyLongFractions<V>(V a, V b)
        where V : struct, ILanes<V>
    {
        V piece = V.Of(int.MaxValue), highA = a >>> 33, highB = b >>> 33;
        return ((highA * highB) << 2) + (((highA * ((b >>> 2) & piece)) + (highB * ((a >>> 2) & piece))) >>> 29);
    }
}
