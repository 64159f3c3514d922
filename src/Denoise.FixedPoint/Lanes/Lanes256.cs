using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

/// <summary>The lanes of a 256-bit register: AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe partial struct Lanes256<T>(Vector256<T> lanes) : ILanes<Lanes256<T>>
    where T : unmanaged
{
    private readonly Vector256<T> _lanes = lanes;

    public static int Count => Vector256<T>.Count;

    public static int Bits => 8 * sizeof(T);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Of(long value) => new(Vector256.Create(Lane.Truncate<T>(value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Load<TValue>(TValue* source)
        where TValue : unmanaged =>
        sizeof(TValue) == sizeof(T) ? new(Vector256.Load((T*)source))
        : sizeof(T) == 2 ? From(Avx2.ConvertToVector256Int16((byte*)source))
        : sizeof(T) == 8 ? From(Avx2.ConvertToVector256Int64((ushort*)source))
        : From(sizeof(TValue) == 1 ? Avx2.ConvertToVector256Int32((byte*)source) : Avx2.ConvertToVector256Int32((ushort*)source));

    [MethodImpl(AggressiveInlining)]
    public static void Store<TValue>(TValue* target, Lanes256<T> value)
        where TValue : unmanaged
    {
        if (sizeof(TValue) == sizeof(T))
        {
            value._lanes.Store((T*)target);
        }
        else if (sizeof(T) == 2)
        {
            Sse2.PackUnsignedSaturate(value._lanes.AsInt16().GetLower(), value._lanes.AsInt16().GetUpper()).Store((byte*)target);
        }
        else if (sizeof(TValue) == 4)
        {
            Avx2.PermuteVar8x32(value._lanes.AsUInt32(), Vector256.Create(0u, 2, 4, 6, 0, 0, 0, 0)).GetLower()
                .Store((uint*)target);
        }
        else if (sizeof(T) == 2 * sizeof(TValue))
        {
            PackWords(value._lanes.AsInt32()).Store((ushort*)target);
        }
        else if (sizeof(T) == 4)
        {
            var words = PackWords(value._lanes.AsInt32()).AsInt16();
            *(ulong*)target = Sse2.PackUnsignedSaturate(words, words).AsUInt64().ToScalar();
        }
        else
        {
            var doubleWords = PackWords(value._lanes.AsInt32()).AsInt32();
            *(ulong*)target = Sse41.PackUnsignedSaturate(doubleWords, doubleWords).AsUInt64().ToScalar();
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void StoreFirst<TValue>(TValue* target, Lanes256<T> value)
        where TValue : unmanaged => *target = value._lanes.As<T, TValue>().ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator +(Lanes256<T> a, Lanes256<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> a, Lanes256<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator *(Lanes256<T> a, Lanes256<T> b) =>
        sizeof(T) == 8 ? From(Avx2.Multiply(a._lanes.AsInt32(), b._lanes.AsInt32())) : new(a._lanes * b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator &(Lanes256<T> a, Lanes256<T> b) => new(a._lanes & b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator |(Lanes256<T> a, Lanes256<T> b) => new(a._lanes | b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator ^(Lanes256<T> a, Lanes256<T> b) => new(a._lanes ^ b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator ~(Lanes256<T> a) => new(~a._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator <<(Lanes256<T> a, int count) => new(a._lanes << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator >>(Lanes256<T> a, int count) => new(a._lanes >> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator >>>(Lanes256<T> a, int count) => new(a._lanes >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AndNot(Lanes256<T> a, Lanes256<T> b) => new(Vector256.AndNot(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Min(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Min(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Max(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Max(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> MinUnsigned(Lanes256<T> a, Lanes256<T> b) =>
        sizeof(T) == 2 ? From(Vector256.Min(a._lanes.AsUInt16(), b._lanes.AsUInt16()))
        : sizeof(T) == 4 ? From(Vector256.Min(a._lanes.AsUInt32(), b._lanes.AsUInt32()))
        : sizeof(T) == 8 ? From(Vector256.Min(a._lanes.AsUInt64(), b._lanes.AsUInt64()))
        : Min(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Abs(Lanes256<T> a) => new(Vector256.Abs(a._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Distance(Lanes256<T> a, Lanes256<T> b) =>
        typeof(T) == typeof(byte) || typeof(T) == typeof(ushort) ? Max(a, b) - Min(a, b) : Abs(a - b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Average(Lanes256<T> a, Lanes256<T> b) =>
        sizeof(T) == 4 ? (a + b + Of(1)) >> 1
        : sizeof(T) == 1 ? From(Avx2.Average(a._lanes.AsByte(), b._lanes.AsByte()))
        : From(Avx2.Average(a._lanes.AsUInt16(), b._lanes.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> MultiplyHigh(Lanes256<T> a, Lanes256<T> b) =>
        sizeof(T) == 2 ? From(Avx2.MultiplyHigh(a._lanes.AsUInt16(), b._lanes.AsUInt16()))
        : From(MultiplyHigh(a._lanes.AsUInt32(), b._lanes.AsUInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Normalize(Lanes256<T> a, out Lanes256<T> shift) => Lane.NormalizeInSteps(a, out shift);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Equal(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Equals(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Less(Lanes256<T> a, Lanes256<T> b) => new(Vector256.LessThan(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AtMost(Lanes256<T> a, Lanes256<T> b) => new(Vector256.LessThanOrEqual(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Select(Lanes256<T> mask, Lanes256<T> whereSet, Lanes256<T> whereClear) =>
        new(Vector256.ConditionalSelect(mask._lanes, whereSet._lanes, whereClear._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AddWhereLess(Lanes256<T> x, Lanes256<T> limit, Lanes256<T> a, Lanes256<T> b) =>
        a + (b & Less(x, limit));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> PickBytes(ulong low, ulong high, Lanes256<T> indices) =>
        From(Avx2.Shuffle(Vector256.Create(low, high, low, high).AsByte(), indices._lanes.AsByte()));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes256<T> a) => a._lanes.AsUInt32() != Vector256<uint>.Zero;

    [MethodImpl(AggressiveInlining)]
    public static long Sum(Lanes256<T> a) => Lane.Extend(Vector256.Sum(a._lanes));

    [MethodImpl(AggressiveInlining)]
    private static Lanes256<T> From<TOther>(Vector256<TOther> bits) => new(bits.As<TOther, T>());

    [MethodImpl(AggressiveInlining)]
    private static Vector256<uint> MultiplyHigh(Vector256<uint> a, Vector256<uint> b)
    {
        var even = (Avx2.Multiply(a, b) >>> 32).AsUInt32();
        var odd = Avx2.Multiply((a.AsUInt64() >>> 32).AsUInt32(), (b.AsUInt64() >>> 32).AsUInt32()).AsUInt32();
        return Avx2.Blend(even, odd, 0b10101010);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<ushort> PackWords(Vector256<int> a) => Sse41.PackUnsignedSaturate(a.GetLower(), a.GetUpper());
}
