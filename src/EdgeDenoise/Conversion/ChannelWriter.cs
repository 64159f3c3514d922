using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Conversion;

/// <summary>Builds rows of grey or RGB, with or without alpha, a channel at a time.</summary>
internal sealed class ChannelWriter
{
    private readonly byte[] _row;
    private readonly bool _deep;
    private readonly ushort[]? _scaled;

    /// <param name="white">The incoming value that becomes the layout's white.</param>
    public ChannelWriter(FrameLayout layout, int white)
    {
        _row = new byte[layout.RowBytes(0)];
        _deep = layout.Format.SampleBytes == 2;
        Channels = layout.Format.Planes[0].Pattern;
        long storedWhite = layout.Format.MaxValue;
        if (white != storedWhite)
        {
            var values = Enumerable.Range(0, white + 1);
            _scaled = [.. values.Select(value => (ushort)(((value * storedWhite) + (white / 2)) / white))];
        }
    }

    public string Channels { get; }

    public void Put(int channel, ReadOnlySpan<ushort> samples)
    {
        var words = MemoryMarshal.Cast<byte, ushort>(_row.AsSpan());
        if (_deep && Channels.Length == 1 && _scaled is null)
        {
            samples.CopyTo(words);
            return;
        }

        for (int x = 0, at = channel; x < samples.Length; x++, at += Channels.Length)
        {
            ushort value = _scaled is null ? samples[x] : _scaled[Math.Min(samples[x], _scaled.Length - 1)];
            if (_deep)
            {
                words[at] = value;
            }
            else
            {
                _row[at] = (byte)value;
            }
        }
    }

    public RowBatch AsRow(int y) => RowBatch.Single(_row, plane: 0, y);
}
