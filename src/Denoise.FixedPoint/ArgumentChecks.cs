namespace Denoise.FixedPoint;

/// <summary>What a <see cref="Denoiser"/> checks before it turns a caller's spans into pointers.</summary>
internal static class ArgumentChecks
{
    public static void Options(DenoiserOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Threads, DenoiserOptions.MaxThreads);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.LookAheadRows, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((int)options.Lanes, (int)LaneWidths.Best);
    }

    /// <summary>Cuts both spans to one frame, and returns whether they are the same memory.</summary>
    public static bool Frames(FrameLayout layout, ref ReadOnlySpan<byte> source, ref Span<byte> destination)
    {
        int lastPlane = layout.Format.PlaneCount - 1;
        long bytes = layout.FrameBytes - layout.PlaneStride(lastPlane) + layout.RowBytes(lastPlane);
        source = source[..Require(source.Length, bytes, nameof(source))];
        destination = destination[..Require(destination.Length, bytes, nameof(destination))];
        bool inPlace = source.Overlaps(destination, out int offset);
        return offset == 0
            ? inPlace
            : throw new ArgumentException(
                "The frames overlap in part. They must be the same memory, or apart.", nameof(destination));
    }

    /// <summary>Cuts a span to the rows that it is said to hold.</summary>
    public static ReadOnlySpan<byte> Input(ReadOnlySpan<byte> rows, int stride, int rowCount, int rowsLeft, int rowBytes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rowCount, rowsLeft);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, rowBytes);
        return rows[..Require(rows.Length, Extent(stride, rowCount, rowBytes), nameof(rows))];
    }

    public static void Output(ReadOnlySpan<byte> rows, Span<byte> output, int outputStride, int rowsDue, int rowBytes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(outputStride, rowBytes);
        if (rows.Overlaps(output[..Require(output.Length, Extent(outputStride, rowsDue, rowBytes), nameof(output))]))
        {
            throw new ArgumentException("The output overlaps the rows. Only whole frames are filtered in place.", nameof(output));
        }
    }

    private static long Extent(int stride, int rows, int rowBytes) => rows == 0 ? 0 : ((long)stride * (rows - 1)) + rowBytes;

    private static int Require(int length, long needed, string name) => length >= needed
        ? (int)needed
        : throw new ArgumentException($"The span holds {length} bytes, but {needed} are needed.", name);
}
