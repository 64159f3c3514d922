using Denoise.FixedPoint;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Sinks.Conversion;

namespace EdgeDenoise.Rig.Preview;

/// <summary>Shows frames of any format as 8-bit RGB, a row at a time. It is for the eye, not for measuring.</summary>
internal sealed class RgbRows
{
    private readonly FrameLayout _layout;
    private readonly bool _fullRange;
    private readonly byte[] _levels;
    private readonly ChannelReader[] _readers;
    private readonly ushort[][] _samples;
    private int _y;

    public RgbRows(FrameLayout layout, bool fullRange)
    {
        (_layout, _fullRange) = (layout, fullRange);

        // A mosaic is linear in light, and too dark to judge without a gamma curve. Its colours take two rows.
        var (channels, gamma) = layout.Format.Model switch
        {
            ColorModel.Gray => ("Y", 1),
            ColorModel.Yuv => ("YUV", 1),
            ColorModel.Rgb => ("RGB", 1),
            _ => ("YY", 1 / 2.2),
        };
        int white = layout.Format.MaxValue;
        _levels = [.. Enumerable.Range(0, white + 1).Select(level => Clip(255 * Math.Pow((double)level / white, gamma)))];
        _readers = [.. channels.Select(name => new ChannelReader(layout, name))];
        _samples = [.. channels.Select(_ => new ushort[layout.Width])];
    }

    /// <summary>Makes a row of a frame the one that <see cref="Pixel"/> reads.</summary>
    public void Load(Frame frame, int y)
    {
        _y = y;
        for (int channel = 0; channel < _readers.Length; channel++)
        {
            var reader = _readers[channel];
            int row = _layout.Format.Model == ColorModel.Bayer ? Math.Min((y & ~1) + channel, _layout.Height - 1) : y;
            reader.Read(frame.Row(reader.Plane, row >> reader.RowShift)).CopyTo(_samples[channel]);
        }
    }

    public (byte Red, byte Green, byte Blue) Pixel(int x) => _layout.Format.Model switch
    {
        ColorModel.Gray => (Level(0, x), Level(0, x), Level(0, x)),
        ColorModel.Rgb => (Level(0, x), Level(1, x), Level(2, x)),
        ColorModel.Yuv => FromBt601(Level(0, x), Level(1, x) - 128, Level(2, x) - 128),

        // Red and blue come from the pixel's 2×2 cell and green from its own row, so no sample is averaged away.
        _ => (Site('R', 0, x), Site('G', 2 * (_y & 1), x), Site('B', 0, x)),
    };

    private static byte Clip(double level) => (byte)Math.Clamp(level + 0.5, 0, 255);

    private (byte, byte, byte) FromBt601(double y, double u, double v)
    {
        if (!_fullRange)
        {
            (y, u, v) = ((y - 16) * (255.0 / 219), u * (255.0 / 224), v * (255.0 / 224));
        }

        return (Clip(y + (1.402 * v)), Clip(y - (0.344 * u) - (0.714 * v)), Clip(y + (1.772 * u)));
    }

    private byte Site(char colour, int firstSite, int x)
    {
        int site = _layout.Format.BayerOrder!.IndexOf(colour, firstSite);
        return Level(site / 2, Math.Min((x & ~1) + (site % 2), _layout.Width - 1));
    }

    private byte Level(int channel, int x) =>
        _levels[Math.Min(_samples[channel][x >> _readers[channel].ColumnShift], _levels.Length - 1)];
}
