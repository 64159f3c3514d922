using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

// Fixed-point arithmetic on lanes of short. Each is one instruction on NEON and on x64.
internal unsafe partial interface ILanes<V>
{
    /// <summary>a · b / 2^15, rounded half up. The two may not both be −2^15.</summary>
    static abstract V MultiplyQ15(V a, V b);

    /// <summary>a + b, held to the range of a short.</summary>
    static abstract V AddClamped(V a, V b);

    /// <summary>a − b, held to the range of a short.</summary>
    static abstract V SubtractClamped(V a, V b);

    /// <summary>a − b as unsigned numbers, or 0 where b is the larger.</summary>
    static abstract V SubtractOrZero(V a, V b);

    /// <summary>(a + b + 1) / 2 as unsigned numbers, without overflow.</summary>
    static abstract V Midpoint(V a, V b);

    /// <summary>Reads a table of eight shorts. Each lane names its entry by its two bytes: 0x0202 · index + 0x0100.</summary>
    static abstract V LookUpShort(short* table, V byteIndices);
}

internal readonly unsafe partial struct Lanes1<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> MultiplyQ15(Lanes1<T> a, Lanes1<T> b) => Of(((a._lane * b._lane) + (1 << 14)) >> 15);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> AddClamped(Lanes1<T> a, Lanes1<T> b) =>
        new(Math.Clamp(a._lane + b._lane, short.MinValue, short.MaxValue));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> SubtractClamped(Lanes1<T> a, Lanes1<T> b) =>
        new(Math.Clamp(a._lane - b._lane, short.MinValue, short.MaxValue));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> SubtractOrZero(Lanes1<T> a, Lanes1<T> b) => Of(Math.Max((ushort)a._lane - (ushort)b._lane, 0));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Midpoint(Lanes1<T> a, Lanes1<T> b) => Of(((ushort)a._lane + (ushort)b._lane + 1) >> 1);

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
    public static Lanes128<T> AddClamped(Lanes128<T> a, Lanes128<T> b) =>
        From(Vector128.AddSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> SubtractClamped(Lanes128<T> a, Lanes128<T> b) =>
        From(Vector128.SubtractSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> SubtractOrZero(Lanes128<T> a, Lanes128<T> b) =>
        From(Vector128.SubtractSaturate(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Midpoint(Lanes128<T> a, Lanes128<T> b) => Average(a, b);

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
    public static Lanes256<T> AddClamped(Lanes256<T> a, Lanes256<T> b) =>
        From(Avx2.AddSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> SubtractClamped(Lanes256<T> a, Lanes256<T> b) =>
        From(Avx2.SubtractSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> SubtractOrZero(Lanes256<T> a, Lanes256<T> b) =>
        From(Avx2.SubtractSaturate(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Midpoint(Lanes256<T> a, Lanes256<T> b) => Average(a, b);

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
    public static Lanes512<T> AddClamped(Lanes512<T> a, Lanes512<T> b) =>
        From(Avx512BW.AddSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> SubtractClamped(Lanes512<T> a, Lanes512<T> b) =>
        From(Avx512BW.SubtractSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> SubtractOrZero(Lanes512<T> a, Lanes512<T> b) =>
        From(Avx512BW.SubtractSaturate(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Midpoint(Lanes512<T> a, Lanes512<T> b) => Average(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> LookUpShort(short* table, Lanes512<T> byteIndices) =>
        From(Avx512BW.Shuffle(Avx512F.BroadcastVector128ToVector512((int*)table).AsByte(), byteIndices._lanes.AsByte()));
}
