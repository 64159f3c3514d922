using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Denoise.FixedPoint;

/// <summary>An exact sum of products that needs 24 bits, on lanes of short. One factor of each is from −255 to 255.</summary>
/// <remarks>
/// NEON multiplies and adds into wider lanes in one step, so there the two vectors are the lower and the upper lanes' sums.
/// Elsewhere they are the sum over 256, roughly, and the sum's low 16 bits, which correct it.
/// </remarks>
internal struct ProductSum<V>
    where V : struct, ILanes<V>
{
    private V _first, _second;

    /// <summary>The low 16 bits.</summary>
    public readonly V Wrapped
    {
        [MethodImpl(AggressiveInlining)]
        get => IsNeon ? Lanes(AdvSimd.Arm64.UnzipEven(Shorts(_first), Shorts(_second))) : _second;
    }

    /// <summary>⌊sum / 256⌋.</summary>
    public readonly V Over256
    {
        [MethodImpl(AggressiveInlining)]
        get => IsNeon
            ? Lanes(
                AdvSimd.Arm64.UnzipEven((Shorts(_first).AsInt32() >> 8).AsInt16(), (Shorts(_second).AsInt32() >> 8).AsInt16()))
            : _first + ((_second - (_first << 8)) >> 8);
    }

    private static bool IsNeon
    {
        [MethodImpl(AggressiveInlining)]
        get => AdvSimd.Arm64.IsSupported && typeof(V) == typeof(Lanes128<short>);
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(V factor, V smallFactor)
    {
        if (IsNeon)
        {
            Vector128<short> a = Shorts(factor), b = Shorts(smallFactor);
            _first = Lanes(AdvSimd.MultiplyWideningLowerAndAdd(Shorts(_first).AsInt32(), a.GetLower(), b.GetLower()).AsInt16());
            _second = Lanes(AdvSimd.MultiplyWideningUpperAndAdd(Shorts(_second).AsInt32(), a, b).AsInt16());
        }
        else
        {
            _first += V.MultiplyQ15(factor, smallFactor << 7);
            _second += factor * smallFactor;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<short> Shorts(V lanes) => Unsafe.As<V, Lanes128<short>>(ref lanes).Vector;

    [MethodImpl(AggressiveInlining)]
    private static V Lanes(Vector128<short> shorts)
    {
        Lanes128<short> lanes = new(shorts);
        return Unsafe.As<Lanes128<short>, V>(ref lanes);
    }
}
