using System.Runtime.Intrinsics;

namespace Denoise.FixedPoint;

internal partial interface ILanes<V>
{
    /// <summary>A bit for each lane of a mask, with the first lane lowest.</summary>
    static abstract ulong MaskBits(V mask);
}

internal readonly partial struct Lanes1<T>
{
    [MethodImpl(AggressiveInlining)]
    public static ulong MaskBits(Lanes1<T> mask) => (ulong)mask._lane & 1;
}

internal readonly partial struct Lanes128<T>
{
    [MethodImpl(AggressiveInlining)]
    public static ulong MaskBits(Lanes128<T> mask) => mask._lanes.ExtractMostSignificantBits();
}

internal readonly partial struct Lanes256<T>
{
    [MethodImpl(AggressiveInlining)]
    public static ulong MaskBits(Lanes256<T> mask) => mask._lanes.ExtractMostSignificantBits();
}

internal readonly partial struct Lanes512<T>
{
    [MethodImpl(AggressiveInlining)]
    public static ulong MaskBits(Lanes512<T> mask) => mask._lanes.ExtractMostSignificantBits();
}
