using System.Buffers.Binary;
using EdgeDenoise.Monitoring;

namespace EdgeDenoise.Preview;

/// <summary>
/// Draws a frame before and after filtering, one above the other, as a BMP. That costs the board no compression, and shows
/// the noise as it is, which a JPEG would not.
/// </summary>
internal sealed class PairPicture
{
    public const int MaxWidth = 1920, MaxHeight = 1200;

    private const int FileHeaderBytes = 14, HeaderBytes = FileHeaderBytes + 40;

    private byte[] _buffer = [];

    /// <summary>Draws each of the two within a size. The result is valid until the next call.</summary>
    /// <param name="centre">The middle of a 1:1 crop, from 0 to 1 each way. Null shows every n-th pixel.</param>
    public ReadOnlyMemory<byte> Draw(FramePair pair, int maxWidth, int maxHeight, (double X, double Y)? centre)
    {
        var layout = pair.Before.Layout;
        int step = centre is null ? 1 + Math.Max((layout.Width - 1) / maxWidth, (layout.Height - 1) / maxHeight) : 1;
        var (left, width) = Extent(layout.Width, maxWidth, step, centre?.X ?? 0);
        var (top, height) = Extent(layout.Height, maxHeight, step, centre?.Y ?? 0);
        int stride = ((3 * width) + 3) & ~3;
        int length = HeaderBytes + (2 * height * stride);
        byte[] picture = _buffer = _buffer.Length >= length ? _buffer : new byte[length];
        WriteHeader(picture.AsSpan(0, length), width, 2 * height);
        var rows = new RgbRows(layout, pair.Info);
        for (int y = 0; y < 2 * height; y++)
        {
            rows.Load(y < height ? pair.Before : pair.After, top + (y % height * step));
            for (int x = 0, at = HeaderBytes + (y * stride); x < width; x++, at += 3)
            {
                (picture[at + 2], picture[at + 1], picture[at]) = rows.Pixel(left + (x * step));
            }
        }

        return picture.AsMemory(0, length);
    }

    private static (int First, int Count) Extent(int pixels, int room, int step, double centre)
    {
        int count = Math.Min(room, ((pixels - 1) / step) + 1);
        return (Math.Clamp((int)(centre * pixels) - (count / 2), 0, pixels - 1 - ((count - 1) * step)), count);
    }

    private static void WriteHeader(Span<byte> picture, int width, int height)
    {
        const int OnePlaneOf24Bits = 1 | (24 << 16);
        "BM"u8.CopyTo(picture);

        // A negative height puts the top row first.
        int[] fields = [picture.Length, 0, HeaderBytes, HeaderBytes - FileHeaderBytes, width, -height, OnePlaneOf24Bits];
        for (int i = 0; i < fields.Length; i++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(picture[(2 + (4 * i))..], fields[i]);
        }
    }
}
