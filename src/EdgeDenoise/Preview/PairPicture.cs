using System.Buffers.Binary;
using EdgeDenoise.Frames;
using EdgeDenoise.Monitoring;

namespace EdgeDenoise.Preview;

/// <summary>Draws a frame before and after filtering, one above the other, and stores that as BMP, PNG or JPEG.</summary>
internal sealed class PairPicture
{
    public const int MaxWidth = 1920, MaxHeight = 1200;

    private const int FileHeaderBytes = 14, HeaderBytes = FileHeaderBytes + 40, JpegQuality = 75;

    private Frame? _canvas;
    private byte[] _bitmap = [];

    /// <summary>Draws each of the two within a size.</summary>
    /// <param name="centre">The middle of a 1:1 crop, from 0 to 1 each way. Null shows every n-th pixel.</param>
    public PairPicture Draw(FramePair pair, int maxWidth, int maxHeight, (double X, double Y)? centre)
    {
        var layout = pair.Before.Layout;
        int step = centre is null ? 1 + Math.Max((layout.Width - 1) / maxWidth, (layout.Height - 1) / maxHeight) : 1;
        var (left, width) = Extent(layout.Width, maxWidth, step, centre?.X ?? 0);
        var (top, height) = Extent(layout.Height, maxHeight, step, centre?.Y ?? 0);
        _canvas = PictureCoder.Canvas(_canvas, width, 2 * height);
        var rows = new RgbRows(layout, pair.Info);
        for (int y = 0; y < 2 * height; y++)
        {
            rows.Draw(y < height ? pair.Before : pair.After, top + (y % height * step), left, step, _canvas.Row(0, y));
        }

        return this;
    }

    public byte[] AsJpeg() => PictureCoder.Jpeg(_canvas!, JpegQuality);

    public byte[] AsPng() => PictureCoder.Png(_canvas!);

    /// <summary>The result is valid until the next call.</summary>
    public ReadOnlyMemory<byte> AsBitmap()
    {
        var (width, height) = (_canvas!.Layout.Width, _canvas.Layout.Height);
        int stride = ((3 * width) + 3) & ~3, length = HeaderBytes + (height * stride);
        _bitmap = _bitmap.Length >= length ? _bitmap : new byte[length];
        WriteHeader(_bitmap.AsSpan(0, length), width, height);
        for (int y = 0; y < height; y++)
        {
            var rgb = _canvas.Row(0, y);
            var bgr = _bitmap.AsSpan(HeaderBytes + (y * stride));
            for (int at = 0; at < rgb.Length; at += 3)
            {
                (bgr[at], bgr[at + 1], bgr[at + 2]) = (rgb[at + 2], rgb[at + 1], rgb[at]);
            }
        }

        return _bitmap.AsMemory(0, length);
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
