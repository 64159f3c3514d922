using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Denoise.FixedPoint;

internal partial interface ILanes<V>
{
    /// <summary>The sum of all 16-bit lanes as unsigned numbers. It need not fit one.</summary>
    static abstract int Total(V a);
}

internal readonly partial struct Lanes1<T>
{
    [MethodImpl(AggressiveInlining)]
    public static int Total(Lanes1<T> a) => (ushort)a._lane;
}

internal readonly partial struct Lanes128<T>
{
    [MethodImpl(AggressiveInlining)]
    public static int Total(Lanes128<T> a) => (int)(AdvSimd.Arm64.IsSupported
        ? AdvSimd.Arm64.AddAcrossWidening(a._lanes.AsUInt16()).ToScalar()
        : Vector128.Sum((a._lanes.AsUInt32() >>> 16) + (a._lanes.AsUInt32() & Vector128.Create(0xFFFFu))));
}

internal readonly partial struct Lanes256<T>
{
    [MethodImpl(AggressiveInlining)]
    public static int Total(Lanes256<T> a) =>
        (int)Vector256.Sum((a._lanes.AsUInt32() >>> 16) + (a._lanes.AsUInt32() & Vector256.Create(0xFFFFu)));
}

internal readonly partial struct Lanes512<T>
{
    [MethodImpl(AggressiveInlining)]
    public static int Total(Lanes512<T> a) =>
        (int)Vector512.Sum((a._lanes.AsUInt32() >>> 16) + (a._lanes.AsUInt32() & Vector512.Create(0xFFFFu)));
}
