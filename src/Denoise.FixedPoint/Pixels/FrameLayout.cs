namespace Denoise.FixedPoint;

/// <summary>A frame's size, format and row padding. Its planes follow each other with no gap.</summary>
public sealed record FrameLayout
{
    /// <summary>The widest frame.</summary>
    public const int MaxWidth = 1 << 16;

    /// <summary>The tallest frame.</summary>
    public const int MaxHeight = 1 << 18;

    internal const int MaxStride = 1 << 20;

    /// <summary>Describes a frame.</summary>
    /// <param name="width">Pixels in a row, from 1 to <see cref="MaxWidth"/>.</param>
    /// <param name="height">Rows, from 1 to <see cref="MaxHeight"/>.</param>
    /// <param name="format">How the pixels are stored.</param>
    /// <param name="stride">
    /// Bytes from one row of the first plane to the next, or 0 for no padding. Chroma planes follow in proportion.
    /// </param>
    /// <exception cref="ArgumentException">A size is past its limit, or the stride is shorter than a row.</exception>
    public FrameLayout(int width, int height, PixelFormat format, int stride = 0)
    {
        ArgumentNullException.ThrowIfNull(format);
        if (width is < 1 or > MaxWidth || height is < 1 or > MaxHeight)
        {
            throw new ArgumentException($"The size {width}x{height} is outside the limits, 1x1 to {MaxWidth}x{MaxHeight}.");
        }

        int rowBytes = format.RowBytes(0, width);
        if (stride != 0 && (stride < rowBytes || stride > MaxStride))
        {
            throw new ArgumentException(
                $"The stride must be from {rowBytes} to {MaxStride} bytes for {width} pixels of {format}, not {stride}.");
        }

        Width = width;
        Height = height;
        Format = format;
        Stride = stride == 0 ? rowBytes : stride;
    }

    /// <summary>Pixels in a row.</summary>
    public int Width { get; }

    /// <summary>Rows in the frame.</summary>
    public int Height { get; }

    /// <summary>How the pixels are stored.</summary>
    public PixelFormat Format { get; }

    /// <summary>Bytes from one row of the first plane to the next.</summary>
    public int Stride { get; }

    /// <summary>Whether even and odd rows are separate fields, each to be filtered alone.</summary>
    public bool Interlaced { get; init; }

    /// <summary>The bytes of a whole frame, padding included.</summary>
    public long FrameBytes => PlaneOffset(Format.PlaneCount);

    /// <summary>The bytes of one row of a plane, without padding.</summary>
    public int RowBytes(int plane) => Format.RowBytes(plane, Width);

    /// <summary>Bytes from one row of a plane to the next.</summary>
    public int PlaneStride(int plane)
    {
        if (plane == 0 || Stride == RowBytes(0))
        {
            return plane == 0 ? Stride : RowBytes(plane);
        }

        var format = Format.Planes[plane];
        int scaled = ((Stride * format.Pattern.Length) + format.PixelsPerRun - 1) / format.PixelsPerRun;
        return Math.Max(scaled, RowBytes(plane));
    }

    /// <summary>The rows of a plane.</summary>
    public int PlaneHeight(int plane) => ((Height - 1) >> Format.Planes[plane].RowShift) + 1;

    /// <summary>Where a plane starts in the frame.</summary>
    public long PlaneOffset(int plane)
    {
        long offset = 0;
        for (int earlier = 0; earlier < plane; earlier++)
        {
            offset += (long)PlaneStride(earlier) * PlaneHeight(earlier);
        }

        return offset;
    }

    /// <summary>The same frame without row padding.</summary>
    public FrameLayout Unpadded() => new(Width, Height, Format) { Interlaced = Interlaced };

    /// <summary>The size and the format, such as <c>1296x972 yuv420p</c>.</summary>
    public override string ToString() => $"{Width}x{Height} {Format}";
}
