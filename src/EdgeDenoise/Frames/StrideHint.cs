using Denoise.FixedPoint;
using EdgeDenoise.Files;

namespace EdgeDenoise.Frames;

/// <summary>Guesses the stride of headerless input that does not fit the geometry that was given.</summary>
internal static class StrideHint
{
    // Pi 4 and Pi 5 video, Pi 4 raw, then what other drivers use. 1 is for a stride that was given in error.
    private static readonly int[] Alignments = [1, 64, 128, 32, 16, 256, 8, 4];

    /// <summary>A row rounded up as cameras round it, with which the length is a whole number of frames.</summary>
    public static int? Aligned(FrameLayout layout, long length) => Alignments
        .Select(alignment => (int?)RoundUp(layout.RowBytes(0), alignment))
        .FirstOrDefault(stride => length > 0 && length % WithStride(layout, stride!.Value).FrameBytes == 0);

    /// <summary>Any stride, up to twice the row, with which the length is exactly one frame.</summary>
    public static int? ForOneFrame(FrameLayout layout, long length)
    {
        long stride = length * layout.RowBytes(0) / layout.Unpadded().FrameBytes;
        return stride > layout.RowBytes(0) && stride < 2 * layout.RowBytes(0)
            && WithStride(layout, (int)stride).FrameBytes == length
            ? (int)stride
            : null;
    }

    /// <summary>A camera's stride that fits the start of a frame far better than none does.</summary>
    public static int? FromPicture(FrameLayout layout, ReadOnlySpan<byte> start) =>
        FromBlankPadding(layout, start) ?? FromSmoothness(layout, start);

    public static string Advice(FrameLayout layout, int stride) => stride == layout.RowBytes(0)
        ? $"Its length fits rows with no padding, a stride of {stride}: leave out --stride."
        : $"Its length fits padded rows: try --stride {stride}.";

    public static int RoundUp(int value, int alignment) => (value + alignment - 1) / alignment * alignment;

    // A night picture is flat noise, and as smooth with any stride. But its padding is blank, and the picture beside it is not.
    private static int? FromBlankPadding(FrameLayout layout, ReadOnlySpan<byte> start)
    {
        const int FewestRows = 6, FewestBlankBytes = 64, Beside = 4;
        int rowBytes = layout.RowBytes(0);
        foreach (int alignment in Alignments)
        {
            int stride = RoundUp(rowBytes, alignment), rows = 0, unlike = 0;
            for (; stride > rowBytes && rowBytes >= Beside && (rows + 1) * stride <= start.Length; rows++)
            {
                var row = start.Slice(rows * stride, stride);
                if (row[rowBytes..].ContainsAnyExcept(start[rowBytes]))
                {
                    break;
                }

                bool endsAtPadding = row[(rowBytes - Beside)..].ContainsAnyExcept(start[rowBytes]);
                unlike += endsAtPadding && row[..Beside].ContainsAnyExcept(start[rowBytes]) ? 1 : 0;
            }

            if (rows == start.Length / stride && rows >= FewestRows && 4 * unlike >= 3 * rows
                && (stride - rowBytes) * rows >= FewestBlankBytes)
            {
                return stride;
            }
        }

        return null;
    }

    private static int? FromSmoothness(FrameLayout layout, ReadOnlySpan<byte> start)
    {
        const int Compared = 8192, TimesSmoother = 3;
        int rowBytes = layout.RowBytes(0);
        if (start.Length < Compared + (2 * RoundUp(rowBytes, Alignments.Max())))
        {
            return null;
        }

        int? best = null;
        long least = Roughness(start, rowBytes) / TimesSmoother;
        foreach (int alignment in Alignments)
        {
            int stride = RoundUp(rowBytes, alignment);
            (best, least) = Roughness(start, stride) is var roughness && roughness < least ? (stride, roughness) : (best, least);
        }

        return best;

        // Two rows down, a mosaic has the same colour again.
        static long Roughness(ReadOnlySpan<byte> bytes, int stride)
        {
            long sum = 0;
            for (int i = 0; i < Compared; i++)
            {
                sum += Math.Abs(bytes[i] - bytes[i + (2 * stride)]);
            }

            return sum;
        }
    }

    private static FrameLayout WithStride(FrameLayout layout, int stride) =>
        new(layout.Width, layout.Height, layout.Format, stride);
}
