using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Denoise.FixedPoint;

// Fixed-point arithmetic on lanes of int. NEON has one instruction for it, where MultiplyHigh takes three.
internal partial interface ILanes<V>
{
    /// <summary>⌊a · b / 2^31⌋, of two that are not negative.</summary>
    static abstract V MultiplyQ31(V a, V b);
}

internal readonly partial struct Lanes1<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> MultiplyQ31(Lanes1<T> a, Lanes1<T> b) => MultiplyHigh(a, b + b);
}

internal readonly partial struct Lanes128<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> MultiplyQ31(Lanes128<T> a, Lanes128<T> b) => AdvSimd.IsSupported
        ? From(AdvSimd.MultiplyDoublingSaturateHigh(a._lanes.AsInt32(), b._lanes.AsInt32()))
        : MultiplyHigh(a, b + b);
}

internal readonly partial struct Lanes256<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> MultiplyQ31(Lanes256<T> a, Lanes256<T> b) => MultiplyHigh(a, b + b);
}

internal readonly partial struct Lanes512<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> MultiplyQ31(Lanes512<T> a, Lanes512<T> b) => MultiplyHigh(a, b + b);
}
