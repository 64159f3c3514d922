using Denoise.FixedPoint;

namespace EdgeDenoise.Frames;

/// <summary>Consecutive rows of one plane, borrowed from whoever made them until that object's next call.</summary>
/// <param name="bytes">From the first row's first byte. The last row needs no padding.</param>
internal readonly ref struct RowBatch(ReadOnlySpan<byte> bytes, int plane, int first, int count, int stride, int rowBytes)
{
    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public int Plane => plane;

    /// <summary>The first row's index in its plane.</summary>
    public int First => first;

    public int Count => count;

    /// <summary>Bytes from one row to the next.</summary>
    public int Stride => stride;

    /// <summary>Bytes of picture in a row.</summary>
    public int RowBytes => rowBytes;

    /// <summary>One row without its padding, counted from the first of these.</summary>
    public ReadOnlySpan<byte> this[int index] => Bytes.Slice(index * stride, rowBytes);

    /// <summary>Some rows of a whole frame in memory.</summary>
    public static RowBatch Within(ReadOnlySpan<byte> frame, FrameLayout layout, int plane, int first, int count)
    {
        int stride = layout.PlaneStride(plane);
        var rest = frame[((int)layout.PlaneOffset(plane) + (first * stride))..];
        return new RowBatch(rest, plane, first, count, stride, layout.RowBytes(plane));
    }

    public static RowBatch Single(ReadOnlySpan<byte> row, int plane, int y) => new(row, plane, y, 1, row.Length, row.Length);
}
