using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

/// <summary>The lanes of a 128-bit register: NEON or SSE.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe partial struct Lanes128<T>(Vector128<T> lanes) : ILanes<Lanes128<T>>
    where T : unmanaged
{
    private readonly Vector128<T> _lanes = lanes;

    public Vector128<T> Vector
    {
        [MethodImpl(AggressiveInlining)]
        get => _lanes;
    }

    public static int Count => Vector128<T>.Count;

    public static int Bits => 8 * sizeof(T);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Of(long value) => new(Vector128.Create(Lane.Truncate<T>(value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Load<TValue>(TValue* source)
        where TValue : unmanaged =>
        sizeof(TValue) == sizeof(T) ? new(Vector128.Load((T*)source))
        : 2 * sizeof(TValue) == sizeof(T) ? From(Widen(LoadHalf(source), sizeof(TValue)))
        : From(Widen(Widen(LoadQuarter(source), sizeof(TValue)), 2 * sizeof(TValue)));

    [MethodImpl(AggressiveInlining)]
    public static void Store<TValue>(TValue* target, Lanes128<T> value)
        where TValue : unmanaged
    {
        if (sizeof(TValue) == sizeof(T))
        {
            value._lanes.Store((T*)target);
        }
        else if (2 * sizeof(TValue) == sizeof(T))
        {
            StoreHalf(target, Narrow(value._lanes.AsByte(), sizeof(T)));
        }
        else
        {
            StoreQuarter(target, Narrow(Narrow(value._lanes.AsByte(), sizeof(T)), sizeof(T) / 2));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void StoreFirst<TValue>(TValue* target, Lanes128<T> value)
        where TValue : unmanaged => *target = value._lanes.As<T, TValue>().ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator +(Lanes128<T> a, Lanes128<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator -(Lanes128<T> a, Lanes128<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator *(Lanes128<T> a, Lanes128<T> b) =>
        sizeof(T) == 8 ? From(MultiplyHalves(a._lanes.AsInt64(), b._lanes.AsInt64())) : new(a._lanes * b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator &(Lanes128<T> a, Lanes128<T> b) => new(a._lanes & b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator |(Lanes128<T> a, Lanes128<T> b) => new(a._lanes | b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator ^(Lanes128<T> a, Lanes128<T> b) => new(a._lanes ^ b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator ~(Lanes128<T> a) => new(~a._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator <<(Lanes128<T> a, int count) => new(a._lanes << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator >>(Lanes128<T> a, int count) => new(a._lanes >> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator >>>(Lanes128<T> a, int count) => new(a._lanes >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> AndNot(Lanes128<T> a, Lanes128<T> b) => new(Vector128.AndNot(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Min(Lanes128<T> a, Lanes128<T> b) => new(Vector128.Min(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Max(Lanes128<T> a, Lanes128<T> b) => new(Vector128.Max(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> MinUnsigned(Lanes128<T> a, Lanes128<T> b) =>
        sizeof(T) == 2 ? From(Vector128.Min(a._lanes.AsUInt16(), b._lanes.AsUInt16()))
        : sizeof(T) == 4 ? From(Vector128.Min(a._lanes.AsUInt32(), b._lanes.AsUInt32()))
        : sizeof(T) == 8 ? From(Vector128.Min(a._lanes.AsUInt64(), b._lanes.AsUInt64()))
        : Min(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Abs(Lanes128<T> a) => new(Vector128.Abs(a._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Distance(Lanes128<T> a, Lanes128<T> b) =>
        AdvSimd.IsSupported && sizeof(T) < 8 ? NeonDistance(a._lanes, b._lanes)
        : typeof(T) == typeof(byte) || typeof(T) == typeof(ushort) ? Max(a, b) - Min(a, b) : Abs(a - b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Average(Lanes128<T> a, Lanes128<T> b) =>
        sizeof(T) == 4 ? (a + b + Of(1)) >> 1
        : AdvSimd.IsSupported && sizeof(T) == 1 ? From(AdvSimd.FusedAddRoundedHalving(a._lanes.AsByte(), b._lanes.AsByte()))
        : AdvSimd.IsSupported ? From(AdvSimd.FusedAddRoundedHalving(a._lanes.AsUInt16(), b._lanes.AsUInt16()))
        : sizeof(T) == 1 ? From(Sse2.Average(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(Sse2.Average(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> MultiplyHigh(Lanes128<T> a, Lanes128<T> b) =>
        sizeof(T) == 2 ? From(MultiplyHigh(a._lanes.AsUInt16(), b._lanes.AsUInt16()))
        : From(MultiplyHigh(a._lanes.AsUInt32(), b._lanes.AsUInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Normalize(Lanes128<T> a, out Lanes128<T> shift)
    {
        if (!AdvSimd.IsSupported || sizeof(T) == 8)
        {
            return Lane.NormalizeInSteps(a, out shift);
        }

        shift = From(AdvSimd.LeadingZeroCount(a._lanes.AsInt32()));
        return From(AdvSimd.ShiftLogical(a._lanes.AsInt32(), shift._lanes.AsInt32()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Equal(Lanes128<T> a, Lanes128<T> b) => new(Vector128.Equals(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Less(Lanes128<T> a, Lanes128<T> b) => new(Vector128.LessThan(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> AtMost(Lanes128<T> a, Lanes128<T> b) => new(Vector128.LessThanOrEqual(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Select(Lanes128<T> mask, Lanes128<T> whereSet, Lanes128<T> whereClear) =>
        new(Vector128.ConditionalSelect(mask._lanes, whereSet._lanes, whereClear._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> AddWhereLess(Lanes128<T> x, Lanes128<T> limit, Lanes128<T> a, Lanes128<T> b) =>
        a + (b & Less(x, limit));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> PickBytes(ulong low, ulong high, Lanes128<T> indices) =>
        From(Vector128.ShuffleNative(Vector128.Create(low, high).AsByte(), indices._lanes.AsByte()));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes128<T> a) => a._lanes.AsUInt32() != Vector128<uint>.Zero;

    [MethodImpl(AggressiveInlining)]
    public static long Sum(Lanes128<T> a) => Lane.Extend(Vector128.Sum(a._lanes));

    [MethodImpl(AggressiveInlining)]
    private static Lanes128<T> From<TOther>(Vector128<TOther> bits) => new(bits.As<TOther, T>());
}
