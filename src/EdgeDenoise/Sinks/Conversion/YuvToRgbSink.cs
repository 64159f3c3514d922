using Denoise.FixedPoint;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Sinks.Conversion;

/// <summary>
/// YUV to RGB by BT.601, which Pi and USB cameras use, with the nearest chroma sample. The first row of RGB needs the last plane,
/// so the frame is held whole.
/// </summary>
internal sealed class YuvToRgbSink : ConvertingSink
{
    private const float RedWeight = 0.299f, BlueWeight = 0.114f, GreenWeight = 1 - RedWeight - BlueWeight;

    private readonly Frame _frame;
    private readonly ChannelReader[] _readers;
    private readonly ChannelWriter _writer;
    private readonly ushort[][] _rgb;
    private readonly int _black;
    private readonly int _neutral;
    private readonly float _lumaGain;
    private readonly float _chromaGain;

    public YuvToRgbSink(FrameLayout layout, bool fullRange, FrameSink target)
        : base(layout, target)
    {
        _frame = new Frame(layout);
        int white = target.Layout.Format.MaxValue;
        _writer = new ChannelWriter(target.Layout, white);
        _readers = [.. "YUVA".Take(_writer.Channels.Length).Select(name => new ChannelReader(layout, name))];
        _rgb = [new ushort[layout.Width], new ushort[layout.Width], new ushort[layout.Width]];

        int shift = layout.Format.BitDepth - 8;
        (_black, _neutral) = (fullRange ? 0 : 16 << shift, 128 << shift);
        _lumaGain = (float)white / (fullRange ? layout.Format.MaxValue : 219 << shift);
        _chromaGain = (float)white / (fullRange ? layout.Format.MaxValue : 224 << shift);
    }

    public override void EndFrame()
    {
        for (int y = 0; y < Layout.Height; y++)
        {
            ConvertRow(Read(0, y), Read(1, y), Read(2, y));
            for (int channel = 0; channel < _readers.Length; channel++)
            {
                _writer.Put(channel, channel < _rgb.Length ? _rgb[channel] : Read(channel, y));
            }

            Target.WriteRows(_writer.AsRow(y));
        }

        base.EndFrame();
    }

    protected override void Convert(ReadOnlySpan<byte> row, int plane, int y) => row.CopyTo(_frame.Row(plane, y));

    private ReadOnlySpan<ushort> Read(int channel, int y)
    {
        var reader = _readers[channel];
        int row = y >> reader.RowShift;
        if (Layout.Interlaced && reader.RowShift > 0)
        {
            // Chroma rows alternate between the fields as luma rows do.
            row = Math.Min((row & ~1) | (y & 1), Layout.PlaneHeight(reader.Plane) - 1);
        }

        return reader.Read(_frame.Row(reader.Plane, row));
    }

    private void ConvertRow(ReadOnlySpan<ushort> luma, ReadOnlySpan<ushort> u, ReadOnlySpan<ushort> v)
    {
        int shift = _readers[1].ColumnShift;
        int white = Target.Layout.Format.MaxValue;
        for (int x = 0; x < luma.Length; x++)
        {
            float gray = (luma[x] - _black) * _lumaGain;
            float red = gray + (2 * (1 - RedWeight) * _chromaGain * (v[x >> shift] - _neutral));
            float blue = gray + (2 * (1 - BlueWeight) * _chromaGain * (u[x >> shift] - _neutral));
            float green = (gray - (RedWeight * red) - (BlueWeight * blue)) / GreenWeight;
            (_rgb[0][x], _rgb[1][x], _rgb[2][x]) = (Level(red), Level(green), Level(blue));
        }

        ushort Level(float value) => (ushort)Math.Clamp((int)(value + 0.5f), 0, white);
    }
}
