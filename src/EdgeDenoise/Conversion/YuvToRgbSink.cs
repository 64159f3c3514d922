using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Conversion;

/// <summary>
/// YUV to RGB, with the nearest chroma sample. The first row of RGB needs the last plane, so the frame is held whole.
/// </summary>
internal sealed class YuvToRgbSink : ConvertingSink
{
    private readonly Frame _frame;
    private readonly ChannelReader[] _readers;
    private readonly ChannelWriter _writer;
    private readonly ushort[][] _rgb;
    private readonly YuvMatrix _matrix;

    public YuvToRgbSink(FrameLayout layout, StreamInfo info, FrameSink target)
        : base(layout, target)
    {
        _frame = new Frame(layout);
        int white = target.Layout.Format.MaxValue;
        _writer = new ChannelWriter(target.Layout, white);
        _readers = [.. "YUVA".Take(_writer.Channels.Length).Select(name => new ChannelReader(layout, name))];
        _rgb = [new ushort[layout.Width], new ushort[layout.Width], new ushort[layout.Width]];
        _matrix = new YuvMatrix(layout.Format, info, white);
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
        for (int x = 0; x < luma.Length; x++)
        {
            (_rgb[0][x], _rgb[1][x], _rgb[2][x]) = _matrix.ToRgb(luma[x], u[x >> shift], v[x >> shift]);
        }
    }
}
