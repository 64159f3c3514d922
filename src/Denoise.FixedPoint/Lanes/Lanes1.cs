using System.Numerics;
using System.Runtime.Intrinsics;

namespace Denoise.FixedPoint;

/// <summary>A single lane in a general register, for processors without vectors. It wraps as a lane of T would.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe partial struct Lanes1<T>(long lane) : ILanes<Lanes1<T>>
    where T : unmanaged
{
    private readonly long _lane = lane;

    public static int Count => 1;

    public static int Bits => 8 * sizeof(T);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Of(long value) => new(Lane.Extend(Lane.Truncate<T>(value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Load<TValue>(TValue* source)
        where TValue : unmanaged => Of(Lane.Extend(*source));

    [MethodImpl(AggressiveInlining)]
    public static void Store<TValue>(TValue* target, Lanes1<T> value)
        where TValue : unmanaged => *target = Lane.Truncate<TValue>(value._lane);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFirst<TValue>(TValue* target, Lanes1<T> value)
        where TValue : unmanaged => Store(target, value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator +(Lanes1<T> a, Lanes1<T> b) => Of(a._lane + b._lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator -(Lanes1<T> a, Lanes1<T> b) => Of(a._lane - b._lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator *(Lanes1<T> a, Lanes1<T> b) => Of((long)(int)a._lane * (int)b._lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator &(Lanes1<T> a, Lanes1<T> b) => new(a._lane & b._lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator |(Lanes1<T> a, Lanes1<T> b) => new(a._lane | b._lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator ^(Lanes1<T> a, Lanes1<T> b) => new(a._lane ^ b._lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator ~(Lanes1<T> a) => Of(~a._lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator <<(Lanes1<T> a, int count) => Of(a._lane << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator >>(Lanes1<T> a, int count) => new(a._lane >> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> operator >>>(Lanes1<T> a, int count) => Of((long)(Unsigned(a) >> count));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> AndNot(Lanes1<T> a, Lanes1<T> b) => new(a._lane & ~b._lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Min(Lanes1<T> a, Lanes1<T> b) => a._lane < b._lane ? a : b;

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Max(Lanes1<T> a, Lanes1<T> b) => a._lane < b._lane ? b : a;

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> MinUnsigned(Lanes1<T> a, Lanes1<T> b) => Unsigned(a) < Unsigned(b) ? a : b;

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Abs(Lanes1<T> a) => Of(a._lane < 0 ? -a._lane : a._lane);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Distance(Lanes1<T> a, Lanes1<T> b) => Abs(new(a._lane - b._lane));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Average(Lanes1<T> a, Lanes1<T> b) =>
        sizeof(T) == 4 ? (a + b + Of(1)) >> 1 : Of((long)(Unsigned(a) + Unsigned(b) + 1) >> 1);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> MultiplyHigh(Lanes1<T> a, Lanes1<T> b) => Of((long)((Unsigned(a) * Unsigned(b)) >> Bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Normalize(Lanes1<T> a, out Lanes1<T> shift)
    {
        shift = new(BitOperations.LeadingZeroCount(Unsigned(a)) - (64 - Bits));
        return a << (int)shift._lane;
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Equal(Lanes1<T> a, Lanes1<T> b) => Of(a._lane == b._lane ? -1 : 0);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Less(Lanes1<T> a, Lanes1<T> b) => Of(a._lane < b._lane ? -1 : 0);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> AtMost(Lanes1<T> a, Lanes1<T> b) => Of(a._lane <= b._lane ? -1 : 0);

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> Select(Lanes1<T> mask, Lanes1<T> whereSet, Lanes1<T> whereClear) =>
        new((whereSet._lane & mask._lane) | (whereClear._lane & ~mask._lane));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> AddWhereLess(Lanes1<T> x, Lanes1<T> limit, Lanes1<T> a, Lanes1<T> b) =>
        a + (b & Less(x, limit));

    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> PickBytes(ulong low, ulong high, Lanes1<T> indices) =>
        Of(Vector128.Shuffle(Vector128.Create(low, high).AsByte(), Vector128.Create(indices._lane).AsByte()).AsInt64()[0]);

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes1<T> a) => a._lane != 0;

    [MethodImpl(AggressiveInlining)]
    public static long Sum(Lanes1<T> a) => a._lane;

    [MethodImpl(AggressiveInlining)]
    private static ulong Unsigned(Lanes1<T> a) => (ulong)a._lane & (ulong.MaxValue >> (64 - Bits));
}
