using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

internal enum LaneWidth
{
    Scalar = 0,
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

/// <summary>The lane widths that this processor, and this build, can run.</summary>
internal static class LaneWidths
{
    public static bool Has128
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector128.IsHardwareAccelerated;
    }

    public static bool Has256
    {
        [MethodImpl(AggressiveInlining)]
        get => Avx2.IsSupported;
    }

    public static bool Has512
    {
        [MethodImpl(AggressiveInlining)]
        get => Avx512BW.IsSupported && Avx512CD.IsSupported;
    }

    /// <summary>The fastest. Processors that slow down for 512-bit work do not report it as accelerated.</summary>
    public static LaneWidth Best =>
        Has512 && Vector512.IsHardwareAccelerated ? LaneWidth.Bits512
        : Has256 ? LaneWidth.Bits256
        : Has128 ? LaneWidth.Bits128
        : LaneWidth.Scalar;

    /// <summary>From the narrowest to <see cref="Best"/>.</summary>
    public static IEnumerable<LaneWidth> Supported => Enum.GetValues<LaneWidth>().Where(width => width <= Best);

    public static string Describe(LaneWidth width) => width switch
    {
        LaneWidth.Bits512 => "AVX-512",
        LaneWidth.Bits256 => "AVX2",
        LaneWidth.Bits128 => AdvSimd.IsSupported ? "NEON" : "SSE",
        _ => "scalar",
    };
}
