using System.Runtime.InteropServices;
using Denoise.FixedPoint;

namespace EdgeDenoise.Conversion;

/// <summary>Picks one channel's samples out of stored rows. A mosaic counts as one channel, Y.</summary>
internal sealed class ChannelReader
{
    private readonly PixelFormat _format;
    private readonly ushort[] _samples;
    private readonly int _offset;
    private readonly int _step = 1;

    public ChannelReader(FrameLayout layout, char channel)
    {
        _format = layout.Format;
        if (_format.Model == ColorModel.Bayer)
        {
            _samples = new ushort[layout.Width];
            return;
        }

        Plane = _format.Planes.TakeWhile(plane => !plane.Pattern.Contains(channel, StringComparison.Ordinal)).Count();
        var stored = _format.Planes[Plane];
        _samples = new ushort[stored.ChannelWidth(channel, layout.Width)];
        _offset = stored.Pattern.IndexOf(channel, StringComparison.Ordinal);
        _step = stored.Pattern.Length / stored.Pattern.Count(letter => letter == channel);
        ColumnShift = int.Log2(stored.ChannelStep(channel));
        RowShift = stored.RowShift;
    }

    public int Plane { get; }

    /// <summary>The channel has a sample for every 2^ColumnShift columns and 2^RowShift rows.</summary>
    public int ColumnShift { get; }

    /// <inheritdoc cref="ColumnShift"/>
    public int RowShift { get; }

    /// <summary>The samples, valid until the next call.</summary>
    public ReadOnlySpan<ushort> Read(ReadOnlySpan<byte> row)
    {
        if (_format.IsCsi2Packed)
        {
            Csi2.Unpack(row, _samples, _format.BitDepth);
            return _samples;
        }

        var words = MemoryMarshal.Cast<byte, ushort>(row);
        bool deep = _format.SampleBytes == 2;
        if (deep && _step == 1)
        {
            return words;
        }

        for (int x = 0, at = _offset; x < _samples.Length; x++, at += _step)
        {
            _samples[x] = deep ? words[at] : row[at];
        }

        return _samples;
    }
}
