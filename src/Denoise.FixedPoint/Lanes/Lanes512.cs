using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

/// <summary>The lanes of a 512-bit register: AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe partial struct Lanes512<T>(Vector512<T> lanes) : ILanes<Lanes512<T>>
    where T : unmanaged
{
    private readonly Vector512<T> _lanes = lanes;

    public static int Count => Vector512<T>.Count;

    public static int Bits => 8 * sizeof(T);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Of(long value) => new(Vector512.Create(Lane.Truncate<T>(value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Load<TValue>(TValue* source)
        where TValue : unmanaged =>
        sizeof(TValue) == sizeof(T) ? new(Vector512.Load((T*)source))
        : sizeof(T) == 2 ? From(Avx512BW.ConvertToVector512Int16(Vector256.Load((byte*)source)))
        : sizeof(T) == 8 ? From(Avx512F.ConvertToVector512Int64(Vector128.Load((ushort*)source)))
        : sizeof(TValue) == 1 ? From(Avx512F.ConvertToVector512Int32(Vector128.Load((byte*)source)))
        : From(Avx512F.ConvertToVector512Int32(Vector256.Load((ushort*)source)));

    [MethodImpl(AggressiveInlining)]
    public static void Store<TValue>(TValue* target, Lanes512<T> value)
        where TValue : unmanaged
    {
        if (sizeof(TValue) == sizeof(T))
        {
            value._lanes.Store((T*)target);
        }
        else if (sizeof(T) == 2)
        {
            Avx512BW.ConvertToVector256Byte(value._lanes.AsInt16()).Store((byte*)target);
        }
        else if (sizeof(TValue) == 4)
        {
            Avx512F.ConvertToVector256UInt32(value._lanes.AsInt64()).Store((uint*)target);
        }
        else if (sizeof(T) == 8)
        {
            Avx512F.ConvertToVector128UInt16(value._lanes.AsInt64()).Store((ushort*)target);
        }
        else if (sizeof(TValue) == 1)
        {
            Avx512F.ConvertToVector128Byte(value._lanes.AsInt32()).Store((byte*)target);
        }
        else
        {
            Avx512F.ConvertToVector256UInt16(value._lanes.AsInt32()).Store((ushort*)target);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void StoreFirst<TValue>(TValue* target, Lanes512<T> value)
        where TValue : unmanaged => *target = value._lanes.As<T, TValue>().ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator +(Lanes512<T> a, Lanes512<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> a, Lanes512<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator *(Lanes512<T> a, Lanes512<T> b) =>
        sizeof(T) == 8 ? From(Avx512F.Multiply(a._lanes.AsInt32(), b._lanes.AsInt32())) : new(a._lanes * b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator &(Lanes512<T> a, Lanes512<T> b) => new(a._lanes & b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator |(Lanes512<T> a, Lanes512<T> b) => new(a._lanes | b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator ^(Lanes512<T> a, Lanes512<T> b) => new(a._lanes ^ b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator ~(Lanes512<T> a) => new(~a._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator <<(Lanes512<T> a, int count) => new(a._lanes << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator >>(Lanes512<T> a, int count) => new(a._lanes >> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator >>>(Lanes512<T> a, int count) => new(a._lanes >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AndNot(Lanes512<T> a, Lanes512<T> b) => new(Vector512.AndNot(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Min(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Min(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Max(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Max(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> MinUnsigned(Lanes512<T> a, Lanes512<T> b) =>
        sizeof(T) == 2 ? From(Vector512.Min(a._lanes.AsUInt16(), b._lanes.AsUInt16()))
        : sizeof(T) == 4 ? From(Vector512.Min(a._lanes.AsUInt32(), b._lanes.AsUInt32()))
        : sizeof(T) == 8 ? From(Vector512.Min(a._lanes.AsUInt64(), b._lanes.AsUInt64()))
        : Min(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Abs(Lanes512<T> a) => new(Vector512.Abs(a._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Distance(Lanes512<T> a, Lanes512<T> b) =>
        typeof(T) == typeof(byte) || typeof(T) == typeof(ushort) ? Max(a, b) - Min(a, b) : Abs(a - b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Average(Lanes512<T> a, Lanes512<T> b) =>
        sizeof(T) == 4 ? (a + b + Of(1)) >> 1
        : sizeof(T) == 1 ? From(Avx512BW.Average(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(Avx512BW.Average(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> MultiplyHigh(Lanes512<T> a, Lanes512<T> b) =>
        sizeof(T) == 2 ? From(Avx512BW.MultiplyHigh(a._lanes.AsUInt16(), b._lanes.AsUInt16()))
        : From(MultiplyHigh(a._lanes.AsUInt32(), b._lanes.AsUInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Normalize(Lanes512<T> a, out Lanes512<T> shift)
    {
        if (sizeof(T) == 8)
        {
            shift = From(Avx512CD.LeadingZeroCount(a._lanes.AsUInt64()));
            return From(Avx512F.ShiftLeftLogicalVariable(a._lanes.AsUInt64(), shift._lanes.AsUInt64()));
        }

        shift = From(Avx512CD.LeadingZeroCount(a._lanes.AsUInt32()));
        return From(Avx512F.ShiftLeftLogicalVariable(a._lanes.AsUInt32(), shift._lanes.AsUInt32()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Equal(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Equals(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Less(Lanes512<T> a, Lanes512<T> b) => new(Vector512.LessThan(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AtMost(Lanes512<T> a, Lanes512<T> b) => new(Vector512.LessThanOrEqual(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Select(Lanes512<T> mask, Lanes512<T> whereSet, Lanes512<T> whereClear) =>
        new(Vector512.ConditionalSelect(mask._lanes, whereSet._lanes, whereClear._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AddWhereLess(Lanes512<T> x, Lanes512<T> limit, Lanes512<T> a, Lanes512<T> b) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(x._lanes, limit._lanes), a._lanes + b._lanes, a._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> PickBytes(ulong low, ulong high, Lanes512<T> indices) =>
        From(Avx512BW.Shuffle(Vector512.Create(low, high, low, high, low, high, low, high).AsByte(), indices._lanes.AsByte()));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes512<T> a) => a._lanes.AsUInt32() != Vector512<uint>.Zero;

    [MethodImpl(AggressiveInlining)]
    public static long Sum(Lanes512<T> a) => Lane.Extend(Vector512.Sum(a._lanes));

    [MethodImpl(AggressiveInlining)]
    private static Lanes512<T> From<TOther>(Vector512<TOther> bits) => new(bits.As<TOther, T>());

    [MethodImpl(AggressiveInlining)]
    private static Vector512<uint> MultiplyHigh(Vector512<uint> a, Vector512<uint> b)
    {
        var even = (Avx512F.Multiply(a, b) >>> 32).AsUInt32();
        var odd = Avx512F.Multiply((a.AsUInt64() >>> 32).AsUInt32(), (b.AsUInt64() >>> 32).AsUInt32()).AsUInt32();
        return even | (odd & Vector512.Create(0xFFFFFFFF00000000).AsUInt32());
    }
}
