using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

// The operations for which NEON and SSE need different instructions.
internal readonly unsafe partial struct Lanes128<T>
{
    [MethodImpl(AggressiveInlining)]
    private static Vector128<byte> LoadHalf(void* source) =>
        AdvSimd.IsSupported
            ? Vector64.Load((byte*)source).ToVector128Unsafe()
            : Vector128.CreateScalarUnsafe(*(ulong*)source).AsByte();

    // Four bytes are only moved. Typed as a float they go straight to a vector register, not by way of a general one.
    [MethodImpl(AggressiveInlining)]
    private static Vector128<byte> LoadQuarter(void* source) => Vector128.CreateScalarUnsafe(*(float*)source).AsByte();

    [MethodImpl(AggressiveInlining)]
    private static void StoreQuarter(void* target, Vector128<byte> value) => *(float*)target = value.AsSingle().ToScalar();

    [MethodImpl(AggressiveInlining)]
    private static void StoreHalf(void* target, Vector128<byte> value)
    {
        if (AdvSimd.IsSupported)
        {
            value.GetLower().Store((byte*)target);
        }
        else
        {
            *(ulong*)target = value.AsUInt64().ToScalar();
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<byte> Widen(Vector128<byte> a, int fromBytes) =>
        fromBytes == 1 ? Vector128.WidenLower(a).AsByte()
        : fromBytes == 2 ? Vector128.WidenLower(a.AsUInt16()).AsByte()
        : Vector128.WidenLower(a.AsUInt32()).AsByte();

    [MethodImpl(AggressiveInlining)]
    private static Vector128<byte> Narrow(Vector128<byte> a, int fromBytes) =>
        AdvSimd.IsSupported && fromBytes == 2 ? AdvSimd.ExtractNarrowingLower(a.AsUInt16()).ToVector128Unsafe()
        : AdvSimd.IsSupported && fromBytes == 4 ? AdvSimd.ExtractNarrowingLower(a.AsUInt32()).ToVector128Unsafe().AsByte()
        : AdvSimd.IsSupported ? AdvSimd.ExtractNarrowingLower(a.AsUInt64()).ToVector128Unsafe().AsByte()
        : fromBytes == 2 ? Sse2.PackUnsignedSaturate(a.AsInt16(), a.AsInt16())
        : fromBytes == 4 ? Vector128.Narrow(a.AsUInt32(), a.AsUInt32()).AsByte()
        : Sse2.Shuffle(a.AsUInt32(), 0b10001000).AsByte();

    [MethodImpl(AggressiveInlining)]
    private static Lanes128<T> NeonDistance(Vector128<T> a, Vector128<T> b) =>
        sizeof(T) == 1 ? From(AdvSimd.AbsoluteDifference(a.AsByte(), b.AsByte()))
        : sizeof(T) == 4 ? From(AdvSimd.AbsoluteDifference(a.AsInt32(), b.AsInt32()))
        : typeof(T) == typeof(short) ? From(AdvSimd.AbsoluteDifference(a.AsInt16(), b.AsInt16()))
        : From(AdvSimd.AbsoluteDifference(a.AsUInt16(), b.AsUInt16()));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<long> MultiplyHalves(Vector128<long> a, Vector128<long> b) =>
        AdvSimd.IsSupported ? AdvSimd.MultiplyWideningLower(AdvSimd.ExtractNarrowingLower(a), AdvSimd.ExtractNarrowingLower(b))
        : Sse41.IsSupported ? Sse41.Multiply(a.AsInt32(), b.AsInt32())
        : ((a << 32) >> 32) * ((b << 32) >> 32);

    [MethodImpl(AggressiveInlining)]
    private static Vector128<ushort> MultiplyHigh(Vector128<ushort> a, Vector128<ushort> b) =>
        AdvSimd.Arm64.IsSupported
            ? AdvSimd.Arm64.UnzipOdd(
                AdvSimd.MultiplyWideningLower(a.GetLower(), b.GetLower()).AsUInt16(),
                AdvSimd.MultiplyWideningUpper(a, b).AsUInt16())
            : Sse2.MultiplyHigh(a, b);

    [MethodImpl(AggressiveInlining)]
    private static Vector128<uint> MultiplyHigh(Vector128<uint> a, Vector128<uint> b)
    {
        if (AdvSimd.Arm64.IsSupported)
        {
            return AdvSimd.Arm64.UnzipOdd(
                AdvSimd.MultiplyWideningLower(a.GetLower(), b.GetLower()).AsUInt32(),
                AdvSimd.MultiplyWideningUpper(a, b).AsUInt32());
        }

        var odd = Sse2.Multiply((a.AsUInt64() >>> 32).AsUInt32(), (b.AsUInt64() >>> 32).AsUInt32());
        return ((Sse2.Multiply(a, b) >>> 32) | (odd & Vector128.Create(0xFFFFFFFF00000000))).AsUInt32();
    }
}
