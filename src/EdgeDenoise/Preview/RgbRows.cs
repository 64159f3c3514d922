using Denoise.FixedPoint;
using EdgeDenoise.Conversion;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Preview;

/// <summary>Shows frames of any format as 8-bit RGB, a row at a time. It is for the eye, not for measuring.</summary>
internal sealed class RgbRows
{
    private readonly FrameLayout _layout;
    private readonly YuvMatrix _matrix;
    private readonly byte[] _shades;
    private readonly ChannelReader[] _readers;
    private readonly ushort[][] _samples;

    public RgbRows(FrameLayout layout, StreamInfo info)
    {
        (_layout, _matrix) = (layout, new YuvMatrix(layout.Format, info, byte.MaxValue));

        // A mosaic is linear in light, and too dark to judge without a gamma curve. Its colours take two rows.
        var (channels, gamma) = layout.Format.Model switch
        {
            ColorModel.Gray => ("Y", 1),
            ColorModel.Yuv => ("YUV", 1),
            ColorModel.Rgb => ("RGB", 1),
            _ => ("YY", 1 / 2.2),
        };
        int white = layout.Format.MaxValue;
        _shades = [.. Enumerable.Range(0, white + 1).Select(value => Clip(255 * Math.Pow((double)value / white, gamma)))];
        _readers = [.. channels.Select(name => new ChannelReader(layout, name))];
        _samples = [.. channels.Select(_ => new ushort[layout.Width])];
    }

    /// <summary>Fills a row of RGB with every <paramref name="step"/>-th pixel of a frame's row.</summary>
    public void Draw(Frame frame, int y, int left, int step, Span<byte> rgb)
    {
        var model = _layout.Format.Model;
        for (int channel = 0; channel < _readers.Length; channel++)
        {
            var reader = _readers[channel];
            int row = model == ColorModel.Bayer ? Math.Min((y & ~1) + channel, _layout.Height - 1) : y;
            reader.Read(frame.Row(reader.Plane, row >> reader.RowShift)).CopyTo(_samples[channel]);
        }

        for (int at = 0, x = left; at < rgb.Length; at += 3, x += step)
        {
            (rgb[at], rgb[at + 1], rgb[at + 2]) = model switch
            {
                ColorModel.Gray => (Shade(0, x), Shade(0, x), Shade(0, x)),
                ColorModel.Rgb => (Shade(0, x), Shade(1, x), Shade(2, x)),
                ColorModel.Yuv => FromYuv(x),

                // Red and blue come from the pixel's 2×2 cell and green from its own row, so no sample is averaged away.
                _ => (Site('R', 0, x), Site('G', 2 * (y & 1), x), Site('B', 0, x)),
            };
        }
    }

    private static byte Clip(double value) => (byte)Math.Clamp(value + 0.5, 0, 255);

    private (byte, byte, byte) FromYuv(int x)
    {
        var (red, green, blue) = _matrix.ToRgb(Sample(0, x), Sample(1, x), Sample(2, x));
        return ((byte)red, (byte)green, (byte)blue);
    }

    private byte Site(char colour, int firstSite, int x)
    {
        int site = _layout.Format.BayerOrder!.IndexOf(colour, firstSite);
        return Shade(site / 2, Math.Min((x & ~1) + (site % 2), _layout.Width - 1));
    }

    private int Sample(int channel, int x) => _samples[channel][x >> _readers[channel].ColumnShift];

    private byte Shade(int channel, int x) => _shades[Math.Min(Sample(channel, x), _shades.Length - 1)];
}
