using System.Runtime.InteropServices;
using Denoise.FixedPoint;

namespace Denoise.Native.Tests;

/// <summary>A frame in native memory, with marked padding after every row of every plane.</summary>
internal sealed unsafe class PaddedFrame : IDisposable
{
    private const byte Mark = 0xA5;

    private readonly int _length;

    public PaddedFrame(FrameLayout layout, byte[] frame, int padding)
    {
        int count = layout.Format.PlaneCount;
        _length = frame.Length + (padding * Enumerable.Range(0, count).Sum(layout.PlaneHeight));
        Planes = (byte**)NativeMemory.Alloc((nuint)count, (nuint)sizeof(byte*));
        Strides = (int*)NativeMemory.Alloc((nuint)count, sizeof(int));
        byte* row = (byte*)NativeMemory.Alloc((nuint)_length);
        NativeMemory.Fill(row, (nuint)_length, Mark);
        for (int plane = 0; plane < count; plane++)
        {
            int rowBytes = layout.RowBytes(plane);
            Planes[plane] = row;
            Strides[plane] = rowBytes + padding;
            for (int y = 0; y < layout.PlaneHeight(plane); y++, row += Strides[plane])
            {
                frame.AsSpan((int)layout.PlaneOffset(plane) + (y * rowBytes), rowBytes).CopyTo(new Span<byte>(row, rowBytes));
            }
        }
    }

    public byte** Planes { get; }

    public int* Strides { get; }

    public byte[] Bytes => new Span<byte>(Planes[0], _length).ToArray();

    public void Dispose()
    {
        NativeMemory.Free(Planes[0]);
        NativeMemory.Free(Planes);
        NativeMemory.Free(Strides);
    }
}
