using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeDenoise.Cameras.V4l2;

// The parts of linux/videodev2.h that capture needs, as 64-bit little-endian systems lay them out.

internal enum V4l2Request : uint
{
    QueryCapabilities = 0x8068_5600,
    ListFormats = 0xC040_5602,
    GetFormat = 0xC0D0_5604,
    SetFormat = 0xC0D0_5605,
    RequestBuffers = 0xC014_5608,
    QueryBuffer = 0xC058_5609,
    QueueBuffer = 0xC058_560F,
    DequeueBuffer = 0xC058_5611,
    StreamOn = 0x4004_5612,
    GetRate = 0xC0CC_5615,
    SetRate = 0xC0CC_5616,
    ListSizes = 0xC02C_564A,
    ListIntervals = 0xC034_564B,
}

[Flags]
internal enum V4l2Abilities : uint
{
    Capture = 0x1,
    Output = 0x2,
    MultiPlanarCapture = 0x1000,
    MemoryToMemory = 0x4000 | 0x8000,
    Streaming = 0x0400_0000,
}

internal enum V4l2BufferType : uint
{
    Capture = 1,
    MultiPlanarCapture = 9,
}

internal enum V4l2Field : uint
{
    Interlaced = 4,
    InterlacedTopFirst = 8,
    InterlacedBottomFirst = 9,
}

[StructLayout(LayoutKind.Explicit, Size = 104)]
internal struct V4l2Capability
{
    [FieldOffset(0)] public InlineArray16<byte> Driver;
    [FieldOffset(16)] public Linux.CString32 Card;
    [FieldOffset(88)] public V4l2Abilities NodeAbilities;
}

[StructLayout(LayoutKind.Explicit, Size = 64)]
internal struct V4l2FormatEntry
{
    [FieldOffset(0)] public uint Index;
    [FieldOffset(4)] public V4l2BufferType Type;
    [FieldOffset(44)] public uint FourCc;
}

[StructLayout(LayoutKind.Explicit, Size = 44)]
internal struct V4l2SizeEntry
{
    public const uint Discrete = 1;

    [FieldOffset(0)] public uint Index;
    [FieldOffset(4)] public uint FourCc;
    [FieldOffset(8)] public uint Kind;
    [FieldOffset(12)] public uint Width;
    [FieldOffset(16)] public uint Height;
    [FieldOffset(16)] public uint MaxWidth;
    [FieldOffset(28)] public uint MaxHeight;
}

/// <summary>One time from frame to frame or, where a range of them is offered, the shortest.</summary>
[StructLayout(LayoutKind.Explicit, Size = 52)]
internal struct V4l2IntervalEntry
{
    [FieldOffset(0)] public uint Index;
    [FieldOffset(4)] public uint FourCc;
    [FieldOffset(8)] public uint Width;
    [FieldOffset(12)] public uint Height;
    [FieldOffset(20)] public uint Seconds;
    [FieldOffset(24)] public uint Frames;
}

/// <summary>A union: after <see cref="Field"/> the single-planar and the multi-planar forms differ.</summary>
[StructLayout(LayoutKind.Explicit, Size = 208)]
internal struct V4l2Format
{
    [FieldOffset(0)] public V4l2BufferType Type;
    [FieldOffset(8)] public uint Width;
    [FieldOffset(12)] public uint Height;
    [FieldOffset(16)] public uint FourCc;
    [FieldOffset(20)] public V4l2Field Field;

    [FieldOffset(24)] public uint Stride;
    [FieldOffset(32)] public uint ColorSpace;
    [FieldOffset(44)] public uint Matrix;
    [FieldOffset(48)] public uint Quantization;

    [FieldOffset(24)] public uint MultiPlanarColorSpace;
    [FieldOffset(28)] public InlineArray8<V4l2PlaneFormat> Planes;
    [FieldOffset(188)] public byte PlaneCount;
    [FieldOffset(190)] public byte MultiPlanarMatrix;
    [FieldOffset(191)] public byte MultiPlanarQuantization;
}

[StructLayout(LayoutKind.Explicit, Size = 20)]
internal struct V4l2PlaneFormat
{
    [FieldOffset(4)] public uint Stride;
}

[StructLayout(LayoutKind.Explicit, Size = 204)]
internal struct V4l2Rate
{
    [FieldOffset(0)] public V4l2BufferType Type;
    [FieldOffset(12)] public uint Seconds;
    [FieldOffset(16)] public uint Frames;
}

[StructLayout(LayoutKind.Explicit, Size = 20)]
internal struct V4l2BufferRequest
{
    [FieldOffset(0)] public uint Count;
    [FieldOffset(4)] public V4l2BufferType Type;
    [FieldOffset(8)] public uint Memory;
}

/// <summary>A multi-planar buffer points at its planes, and its <see cref="Length"/> counts them.</summary>
[StructLayout(LayoutKind.Explicit, Size = 88)]
internal unsafe struct V4l2Buffer
{
    public const uint MappedMemory = 1;
    public const uint ErrorFlag = 0x40;
    public const uint MonotonicTimeFlag = 0x2000;

    [FieldOffset(0)] public uint Index;
    [FieldOffset(4)] public V4l2BufferType Type;
    [FieldOffset(8)] public uint BytesUsed;
    [FieldOffset(12)] public uint Flags;
    [FieldOffset(24)] public long Seconds;
    [FieldOffset(32)] public long Microseconds;
    [FieldOffset(56)] public uint Sequence;
    [FieldOffset(60)] public uint Memory;
    [FieldOffset(64)] public uint MapOffset;
    [FieldOffset(64)] public V4l2Plane* Planes;
    [FieldOffset(72)] public uint Length;
}

[StructLayout(LayoutKind.Explicit, Size = 64)]
internal struct V4l2Plane
{
    /// <summary>Counts the <see cref="DataOffset"/> bytes too.</summary>
    [FieldOffset(0)] public uint BytesUsed;
    [FieldOffset(4)] public uint Length;
    [FieldOffset(8)] public uint MapOffset;
    [FieldOffset(16)] public uint DataOffset;
}
