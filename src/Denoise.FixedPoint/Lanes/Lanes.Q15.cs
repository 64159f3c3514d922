using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

// Fixed-point arithmetic on lanes of short. Each is one instruction on NEON and on x64.
internal unsafe partial interface ILanes<V>
{
    /// <summary>a · b / 2^15, rounded half up. The two may not both be −2^15.</summary>
    static abstract V MultiplyQ15(V a, V b);

    /// <summary>Reads a table of eight shorts. Each lane names its entry by its two bytes: 0x0202 · index + 0x0100.</summary>
    static abstract V LookUpShort(short* table, V byteIndices);

    /// <summary>
    /// Turns signed lanes into what <see cref="AverageBiased"/> takes, and back. Only NEON can average them as they are. The
    /// others flip the sign bit, which keeps both their order and their differences.
    /// </summary>
    static abstract V Bias(V a);

    /// <summary>(a + b + 1) / 2 without overflow, of lanes that have been through <see cref="Bias"/>.</summary>
    static abstract V AverageBiased(V a, V b);
}

internal readonly unsafe partial struct Lanes1<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> MultiplyQ15(Lanes1<T> a, Lanes1<T> b) => Of(((a._lane * b._lane) + (1 << 14)) >> 15);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Bias(Lanes1<T> a) => a ^ Of(short.MinValue);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> AverageBiased(Lanes1<T> a, Lanes1<T> b) => Average(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> LookUpShort(short* table, Lanes1<T> byteIndices) =>
        new(table[(byte)byteIndices._lane / 2]);
}

internal readonly unsafe partial struct Lanes128<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> MultiplyQ15(Lanes128<T> a, Lanes128<T> b) =>
        From(AdvSimd.IsSupported
            ? AdvSimd.MultiplyRoundedDoublingSaturateHigh(a._lanes.AsInt16(), b._lanes.AsInt16())
            : Ssse3.MultiplyHighRoundScale(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Bias(Lanes128<T> a) => AdvSimd.IsSupported ? a : a ^ Of(short.MinValue);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> AverageBiased(Lanes128<T> a, Lanes128<T> b) =>
        AdvSimd.IsSupported ? From(AdvSimd.FusedAddRoundedHalving(a._lanes.AsInt16(), b._lanes.AsInt16())) : Average(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> LookUpShort(short* table, Lanes128<T> byteIndices) =>
        From(Vector128.ShuffleNative(Vector128.Load((byte*)table), byteIndices._lanes.AsByte()));
}

internal readonly unsafe partial struct Lanes256<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> MultiplyQ15(Lanes256<T> a, Lanes256<T> b) =>
        From(Avx2.MultiplyHighRoundScale(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Bias(Lanes256<T> a) => a ^ Of(short.MinValue);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AverageBiased(Lanes256<T> a, Lanes256<T> b) => Average(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> LookUpShort(short* table, Lanes256<T> byteIndices) =>
        From(Avx2.Shuffle(Avx2.BroadcastVector128ToVector256((byte*)table), byteIndices._lanes.AsByte()));
}

internal readonly unsafe partial struct Lanes512<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> MultiplyQ15(Lanes512<T> a, Lanes512<T> b) =>
        From(Avx512BW.MultiplyHighRoundScale(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Bias(Lanes512<T> a) => a ^ Of(short.MinValue);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AverageBiased(Lanes512<T> a, Lanes512<T> b) => Average(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> LookUpShort(short* table, Lanes512<T> byteIndices) =>
        From(Avx512BW.Shuffle(Avx512F.BroadcastVector128ToVector512((int*)table).AsByte(), byteIndices._lanes.AsByte()));
}
