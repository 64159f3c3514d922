namespace Denoise.FixedPoint;

/// <summary>Turns a stored row of one plane into its channels side by side, <see cref="ChannelPitch"/> apart, and back.</summary>
internal sealed unsafe class RowCodec
{
    private readonly Interleaver? _interleaver;
    private readonly ushort* _unpacked;
    private readonly int _packedDepth;
    private readonly int _samples;
    private readonly int _fillerByte = -1;

    public RowCodec(PixelFormat format, int plane, int width, WorkingMemory memory)
    {
        var stored = format.Planes[plane];
        _samples = stored.RowSamples(width);
        _packedDepth = format.IsCsi2Packed ? format.BitDepth : 0;
        StoredBytes = format.RowBytes(plane, width);
        ChannelPitch = SeparatedBytes = _samples * format.SampleBytes;
        if (stored.Pattern.Length == 1)
        {
            return;
        }

        ChannelPitch = WorkingMemory.Aligned((stored.ChannelWidth(stored.Channels[0], width) + 1) * format.SampleBytes);
        SeparatedBytes = ChannelPitch * stored.Channels.Length;
        int[] pattern = [.. stored.Pattern.Select(channel => stored.Channels.IndexOf(channel, StringComparison.Ordinal))];
        _interleaver = new Interleaver(pattern, format.SampleBytes, ChannelPitch);
        _unpacked = format.IsCsi2Packed ? memory.Allocate<ushort>(_samples) : null;
        if (stored is { Pattern.Length: 4, PixelsPerRun: 2 } && width % 2 == 1)
        {
            _fillerByte = width;
        }
    }

    public int StoredBytes { get; }

    public int SeparatedBytes { get; }

    public int ChannelPitch { get; }

    /// <summary>Whether a stored row already is its one channel.</summary>
    public bool IsIdentity => _interleaver is null && _packedDepth == 0;

    public void Unpack(byte* stored, byte* separated)
    {
        if (IsIdentity)
        {
            Rows.Copy(stored, separated, StoredBytes);
            return;
        }

        if (_packedDepth != 0)
        {
            Csi2.Unpack(stored, _interleaver is null ? (ushort*)separated : _unpacked, _samples, _packedDepth);
            stored = (byte*)_unpacked;
        }

        _interleaver?.Split(stored, separated, _samples);
    }

    public void Pack(byte* separated, byte* stored)
    {
        if (IsIdentity)
        {
            Rows.Copy(separated, stored, StoredBytes);
            return;
        }

        // YUYV of odd width stores one luma sample too many. It repeats the last, so that no stale byte gets out.
        if (_fillerByte >= 0)
        {
            separated[_fillerByte] = separated[_fillerByte - 1];
        }

        _interleaver?.Weave(separated, _packedDepth == 0 ? stored : (byte*)_unpacked, _samples);
        if (_packedDepth != 0)
        {
            Csi2.Pack(_interleaver is null ? (ushort*)separated : _unpacked, stored, _samples, _packedDepth);
        }
    }
}
