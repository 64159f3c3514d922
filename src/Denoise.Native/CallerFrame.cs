using Denoise.FixedPoint;

namespace Denoise.Native;

/// <summary>A frame in the caller's memory: a pointer and a stride for each plane.</summary>
internal readonly unsafe struct CallerFrame
{
    private readonly FrameLayout _layout;
    private readonly byte** _planes;
    private readonly int* _strides;

    /// <exception cref="ArgumentException">A pointer is null, or a stride does not fit the layout.</exception>
    public CallerFrame(FrameLayout layout, byte** planes, int* strides, string role)
    {
        if (planes is null || strides is null)
        {
            throw new ArgumentException($"The {role}'s array of planes or of strides is NULL.");
        }

        _layout = layout;
        _planes = planes;
        _strides = strides;
        for (int plane = 0; plane < layout.Format.PlaneCount; plane++)
        {
            if (planes[plane] is null)
            {
                throw new ArgumentException(
                    $"Plane {plane} of the {role} is NULL. {layout.Format} has {layout.Format.PlaneCount}.");
            }

            if (strides[plane] < layout.RowBytes(plane) || Extent(plane) > int.MaxValue)
            {
                throw new ArgumentException(
                    $"Plane {plane} of the {role} has a stride of {strides[plane]}. "
                    + $"Its rows take {layout.RowBytes(plane)} bytes, and a plane may span 2 GiB at most.");
            }
        }
    }

    public int Stride(int plane) => _strides[plane];

    /// <summary>From the start of a plane's first row to the end of its last.</summary>
    public Span<byte> Plane(int plane) => new(_planes[plane], (int)Extent(plane));

    /// <summary>The frame as one span, if its planes lie as the layout says.</summary>
    public bool IsOneBlock(out Span<byte> block)
    {
        int last = _layout.Format.PlaneCount - 1;
        long bytes = _layout.PlaneOffset(last) + Extent(last);
        bool matches = bytes <= int.MaxValue;
        for (int plane = 0; plane <= last; plane++)
        {
            matches &= _strides[plane] == _layout.PlaneStride(plane) && _planes[plane] - _planes[0] == _layout.PlaneOffset(plane);
        }

        block = matches ? new Span<byte>(_planes[0], (int)bytes) : default;
        return matches;
    }

    private long Extent(int plane) => ((long)_strides[plane] * (_layout.PlaneHeight(plane) - 1)) + _layout.RowBytes(plane);
}
