using System.Buffers.Binary;
using System.Numerics;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Bmp;

/// <summary>A bitmap's rows from the top, as 8-bit grey, RGB or RGBA. One with a grey palette is grey.</summary>
internal sealed class BmpImage : SeekableSource.IRows
{
    private const int FileHeaderBytes = 14, OldestHeaderBytes = 12, LongestHeaderBytes = 124;
    private const int Plain = 0, Runs8 = 1, Runs4 = 2, Masked = 3, MaskedWithAlpha = 6;

    private readonly SeekableFile _file;
    private readonly byte[] _header = new byte[FileHeaderBytes + LongestHeaderBytes];
    private readonly byte[] _stored;
    private readonly byte[]? _expandedRuns;
    private readonly uint[] _palette = [], _masks;
    private readonly long _start;
    private readonly int _bits;
    private readonly bool _isTopDown;

    /// <exception cref="InputException">It is damaged, or of a kind that is not read.</exception>
    public BmpImage(SeekableFile file)
    {
        _file = file;
        file.Read(0, _header.AsSpan(0, (int)Math.Min(file.Length, _header.Length)));
        int headerBytes = Number(14);
        bool isOldest = headerBytes == OldestHeaderBytes;
        (long width, long height, _bits, int method) = isOldest
            ? ((ushort)Number(18), (ushort)Number(20), (ushort)Number(24), Plain)
            : (Number(18), Number(22), (ushort)Number(28), Number(30));
        (_start, _isTopDown) = ((uint)Number(10), height < 0);
        _masks = Masks(method, hasAlphaMask: method == MaskedWithAlpha || headerBytes >= 56);
        if (_bits <= 8)
        {
            int used = isOldest ? 0 : Number(46);
            int colours = used > 0 && used < 1 << _bits ? used : 1 << _bits;
            _palette = ReadPalette(FileHeaderBytes + headerBytes, colours, isOldest ? 3 : 4);
        }

        if (_bits <= 8 && Array.TrueForAll(_palette, colour => colour == (byte)colour * 0x01_01_01))
        {
            _masks = _masks[..1];
        }

        Layout = Geometry.FromHeader(file.Name, width, Math.Abs(height), Geometry.Interleaved(_masks.Length, byte.MaxValue));
        HasProfile = headerBytes == LongestHeaderBytes && Number(130) > 0;
        _stored = new byte[((width * _bits) + 31) / 32 * 4];

        // A run of two bytes covers at most 255 pixels.
        bool hasRuns = method is Runs8 or Runs4;
        long least = hasRuns
            ? width * Layout.Height / 128
            : (_stored.Length * (Layout.Height - 1L)) + PackedBits.Bytes(width, _bits);
        if (_start + least > file.Length)
        {
            throw new InputException(
                $"{file.Name} is cut off: {file.Length:N0} bytes cannot hold the {Layout} that it promises.");
        }

        _expandedRuns = hasRuns ? BmpRuns.Expand(file, _start, Layout.Width, Layout.Height, _bits) : null;
    }

    public FrameLayout Layout { get; }

    public bool HasProfile { get; }

    public void Read(int y, Span<byte> row)
    {
        y = _isTopDown ? y : Layout.Height - 1 - y;
        if (_expandedRuns is null)
        {
            _file.Read(_start + ((long)y * _stored.Length), _stored.AsSpan(0, (int)PackedBits.Bytes(Layout.Width, _bits)));
        }

        for (int x = 0, at = 0; x < Layout.Width; x++)
        {
            uint pixel = _expandedRuns?[(y * Layout.Width) + x] ?? Stored(x);
            pixel = _bits <= 8 ? _palette[pixel] : pixel;
            foreach (uint mask in _masks)
            {
                int shift = BitOperations.TrailingZeroCount(mask);
                uint white = mask >> shift, value = (pixel & mask) >> shift;
                row[at++] = (byte)(white == byte.MaxValue ? value : ((value * byte.MaxValue) + (white / 2)) / white);
            }
        }
    }

    public void Dispose() => _file.Dispose();

    private int Number(int offset) => BinaryPrimitives.ReadInt32LittleEndian(_header.AsSpan(offset));

    private uint Stored(int x) => _bits switch
    {
        <= 8 => (uint)(_stored[x * _bits / 8] >> (8 - _bits - (x * _bits % 8))) & ((1u << _bits) - 1),
        16 => BinaryPrimitives.ReadUInt16LittleEndian(_stored.AsSpan(2 * x)),
        24 => (uint)(_stored[3 * x] | (_stored[(3 * x) + 1] << 8) | (_stored[(3 * x) + 2] << 16)),
        _ => BinaryPrimitives.ReadUInt32LittleEndian(_stored.AsSpan(4 * x)),
    };

    /// <summary>The bits of red, green, blue and any alpha in a pixel, or in a colour of the palette.</summary>
    private uint[] Masks(int method, bool hasAlphaMask)
    {
        uint[] masks = (method, _bits) switch
        {
            (Plain, 16) => [0x7c00, 0x3e0, 0x1f],
            (Plain, 1 or 2 or 4 or 8 or 24 or 32) or (Runs8, 8) or (Runs4, 4) => [0xff_00_00, 0xff_00, 0xff],
            (Masked or MaskedWithAlpha, 16 or 32) =>
                [.. Enumerable.Range(0, hasAlphaMask && Number(66) != 0 ? 4 : 3).Select(i => (uint)Number(54 + (4 * i)))],
            _ => throw new InputException(
                $"{_file.Name} is a damaged BMP, or of a kind that is not read: "
                + $"{_bits} bits a pixel, with compression {method}."),
        };
        return Array.TrueForAll(masks, mask => mask != 0 && mask >> BitOperations.TrailingZeroCount(mask) <= byte.MaxValue)
            ? masks
            : throw new InputException($"{_file.Name} is a BMP with a channel of no bits, or of more than 8, which is not read.");
    }

    // Colours that the file does not list are black.
    private uint[] ReadPalette(int offset, int colours, int bytesEach)
    {
        byte[] bytes = new byte[256 * bytesEach];
        _file.Read(offset, bytes.AsSpan(0, (int)Math.Clamp(_start - offset, 0, colours * bytesEach)));
        return [.. bytes.Chunk(bytesEach).Select(colour => (uint)(colour[0] | (colour[1] << 8) | (colour[2] << 16)))];
    }
}
