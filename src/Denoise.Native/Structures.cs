using System.Runtime.InteropServices;

namespace Denoise.Native;

/// <summary>The results of edgedenoise.h's functions.</summary>
internal enum Status
{
    Ok = 0,
    Invalid = -1,
    NoMemory = -2,
    Internal = -3,
}

/// <summary>edgedenoise_layout. The format is a C string.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct NativeLayout(int Width, int Height, nint Format, int Stride, int Bits);

/// <summary>edgedenoise_plane.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct NativePlane(long Offset, int Stride, int RowBytes, int Rows);

/// <summary>edgedenoise_noise.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct NativeNoise(double Sigma, double ImpulseDensity, int ImpulseKind);
