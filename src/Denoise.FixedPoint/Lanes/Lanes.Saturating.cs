using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

// Arithmetic that cannot leave a lane of 8 or 16 bits, so that samples need no widening. The two that are called clamped
// take lanes as signed shorts. All others take them as unsigned.
internal partial interface ILanes<V>
{
    /// <summary>a + b, or the lane's largest value.</summary>
    static abstract V AddOrFull(V a, V b);

    /// <summary>a − b, or 0.</summary>
    static abstract V SubtractOrZero(V a, V b);

    /// <summary>a + b, held to the range of a short.</summary>
    static abstract V AddClamped(V a, V b);

    /// <summary>a − b, held to the range of a short.</summary>
    static abstract V SubtractClamped(V a, V b);

    /// <summary>⌊(a + b) / 2⌋.</summary>
    static abstract V AverageDown(V a, V b);

    /// <summary>⌊a · gain / 16⌋, or the lane's largest value.</summary>
    static abstract V ScaleOrFull(V a, byte gainQ4);

    /// <summary>The sum of all lanes, which must fit 16 bits.</summary>
    static abstract int WideSum(V a);
}

internal readonly partial struct Lanes1<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> AddOrFull(Lanes1<T> a, Lanes1<T> b) =>
        Of((long)Math.Min(Unsigned(a) + Unsigned(b), Unsigned(Of(-1))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> SubtractOrZero(Lanes1<T> a, Lanes1<T> b) => Of(Math.Max((long)(Unsigned(a) - Unsigned(b)), 0));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> AddClamped(Lanes1<T> a, Lanes1<T> b) =>
        new(Math.Clamp(a._lane + b._lane, short.MinValue, short.MaxValue));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> SubtractClamped(Lanes1<T> a, Lanes1<T> b) =>
        new(Math.Clamp(a._lane - b._lane, short.MinValue, short.MaxValue));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> AverageDown(Lanes1<T> a, Lanes1<T> b) => Of((long)(Unsigned(a) + Unsigned(b)) >> 1);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> ScaleOrFull(Lanes1<T> a, byte gainQ4) => Min(new((a._lane * gainQ4) >> 4), Of(-1));

    [MethodImpl(AggressiveInlining)]
    public static int WideSum(Lanes1<T> a) => (int)a._lane;
}

internal readonly unsafe partial struct Lanes128<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> AddOrFull(Lanes128<T> a, Lanes128<T> b) => sizeof(T) == 1
        ? From(Vector128.AddSaturate(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(Vector128.AddSaturate(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> SubtractOrZero(Lanes128<T> a, Lanes128<T> b) => sizeof(T) == 1
        ? From(Vector128.SubtractSaturate(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(Vector128.SubtractSaturate(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> AddClamped(Lanes128<T> a, Lanes128<T> b) =>
        From(Vector128.AddSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> SubtractClamped(Lanes128<T> a, Lanes128<T> b) =>
        From(Vector128.SubtractSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> AverageDown(Lanes128<T> a, Lanes128<T> b) =>
        !AdvSimd.IsSupported ? a + b - Average(a, b)
        : sizeof(T) == 1 ? From(AdvSimd.FusedAddHalving(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(AdvSimd.FusedAddHalving(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> ScaleOrFull(Lanes128<T> a, byte gainQ4)
    {
        // A product with a scalar would fill a lane on each call.
        if (AdvSimd.IsSupported && sizeof(T) == 1)
        {
            Vector128<byte> bytes = a._lanes.AsByte(), gain = Vector128.Create(gainQ4);
            var lower = AdvSimd.MultiplyWideningLower(bytes.GetLower(), gain.GetLower());
            return From(AdvSimd.ShiftRightLogicalNarrowingSaturateUpper(
                AdvSimd.ShiftRightLogicalNarrowingSaturateLower(lower, 4), AdvSimd.MultiplyWideningUpper(bytes, gain), 4));
        }

        return sizeof(T) == 1
            ? From(Vector128.NarrowWithSaturation(
                (Vector128.WidenLower(a._lanes.AsByte()) * gainQ4) >>> 4,
                (Vector128.WidenUpper(a._lanes.AsByte()) * gainQ4) >>> 4))
            : From(Vector128.NarrowWithSaturation(
                (Vector128.WidenLower(a._lanes.AsUInt16()) * gainQ4) >>> 4,
                (Vector128.WidenUpper(a._lanes.AsUInt16()) * gainQ4) >>> 4));
    }

    [MethodImpl(AggressiveInlining)]
    public static int WideSum(Lanes128<T> a) => Vector128.Sum(
        sizeof(T) == 1 ? Vector128.WidenLower(a._lanes.AsByte()) + Vector128.WidenUpper(a._lanes.AsByte()) : a._lanes.AsUInt16());
}

internal readonly unsafe partial struct Lanes256<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AddOrFull(Lanes256<T> a, Lanes256<T> b) => sizeof(T) == 1
        ? From(Vector256.AddSaturate(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(Vector256.AddSaturate(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> SubtractOrZero(Lanes256<T> a, Lanes256<T> b) => sizeof(T) == 1
        ? From(Vector256.SubtractSaturate(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(Vector256.SubtractSaturate(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AddClamped(Lanes256<T> a, Lanes256<T> b) =>
        From(Avx2.AddSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> SubtractClamped(Lanes256<T> a, Lanes256<T> b) =>
        From(Avx2.SubtractSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AverageDown(Lanes256<T> a, Lanes256<T> b) => a + b - Average(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> ScaleOrFull(Lanes256<T> a, byte gainQ4) => sizeof(T) == 1
        ? From(Vector256.NarrowWithSaturation(
            (Vector256.WidenLower(a._lanes.AsByte()) * gainQ4) >>> 4, (Vector256.WidenUpper(a._lanes.AsByte()) * gainQ4) >>> 4))
        : From(Vector256.NarrowWithSaturation(
            (Vector256.WidenLower(a._lanes.AsUInt16()) * gainQ4) >>> 4,
            (Vector256.WidenUpper(a._lanes.AsUInt16()) * gainQ4) >>> 4));

    [MethodImpl(AggressiveInlining)]
    public static int WideSum(Lanes256<T> a) => Vector256.Sum(
        sizeof(T) == 1 ? Vector256.WidenLower(a._lanes.AsByte()) + Vector256.WidenUpper(a._lanes.AsByte()) : a._lanes.AsUInt16());
}

internal readonly unsafe partial struct Lanes512<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AddOrFull(Lanes512<T> a, Lanes512<T> b) => sizeof(T) == 1
        ? From(Vector512.AddSaturate(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(Vector512.AddSaturate(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> SubtractOrZero(Lanes512<T> a, Lanes512<T> b) => sizeof(T) == 1
        ? From(Vector512.SubtractSaturate(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(Vector512.SubtractSaturate(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AddClamped(Lanes512<T> a, Lanes512<T> b) =>
        From(Avx512BW.AddSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> SubtractClamped(Lanes512<T> a, Lanes512<T> b) =>
        From(Avx512BW.SubtractSaturate(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AverageDown(Lanes512<T> a, Lanes512<T> b) => a + b - Average(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> ScaleOrFull(Lanes512<T> a, byte gainQ4) => sizeof(T) == 1
        ? From(Vector512.NarrowWithSaturation(
            (Vector512.WidenLower(a._lanes.AsByte()) * gainQ4) >>> 4, (Vector512.WidenUpper(a._lanes.AsByte()) * gainQ4) >>> 4))
        : From(Vector512.NarrowWithSaturation(
            (Vector512.WidenLower(a._lanes.AsUInt16()) * gainQ4) >>> 4,
            (Vector512.WidenUpper(a._lanes.AsUInt16()) * gainQ4) >>> 4));

    [MethodImpl(AggressiveInlining)]
    public static int WideSum(Lanes512<T> a) => Vector512.Sum(
        sizeof(T) == 1 ? Vector512.WidenLower(a._lanes.AsByte()) + Vector512.WidenUpper(a._lanes.AsByte()) : a._lanes.AsUInt16());
}
