using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Conversion;

/// <summary>Unpacks, reorders and scales rows to plain grey or RGB. Of YUV it takes the luma.</summary>
internal sealed class RepackingSink : ConvertingSink
{
    private readonly ChannelReader[] _readers;
    private readonly ChannelWriter _writer;

    public RepackingSink(FrameLayout layout, bool scales, FrameSink target)
        : base(layout, target)
    {
        _writer = new ChannelWriter(target.Layout, (scales ? layout : target.Layout).Format.MaxValue);
        bool color = layout.Format.Model == ColorModel.Rgb;
        _readers = [.. _writer.Channels.Select(name => new ChannelReader(layout, Origin(name)))];

        char Origin(char name) => color || name == PlaneFormat.Alpha ? name : 'Y';
    }

    protected override void Convert(ReadOnlySpan<byte> row, int plane, int y)
    {
        if (plane > 0)
        {
            return;
        }

        for (int channel = 0; channel < _readers.Length; channel++)
        {
            _writer.Put(channel, _readers[channel].Read(row));
        }

        Target.WriteRows(_writer.AsRow(y));
    }
}
