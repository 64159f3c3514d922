using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Dng;

/// <summary>
/// The raw image of a DNG, in the counts that it stores. It is read by rows, or held whole if it is compressed.
/// </summary>
/// <remarks>
/// The black level is not taken off, because that would clip the half of the noise that lies below it.
/// </remarks>
internal sealed class DngImage : SeekableSource.IRows
{
    private const int Uncompressed = 1, LosslessJpeg = 7, Mosaic = 32803, Linear = 34892;

    private readonly ushort[] _row;
    private readonly byte[] _packed;
    private readonly List<ushort[]> _decoded = [];

    /// <param name="tiff">The same bytes as the file's.</param>
    /// <exception cref="InputException">It is damaged, or of a kind that is not read.</exception>
    public DngImage(SeekableFile file, ReadOnlySpan<byte> tiff)
    {
        (File, Directories) = (file, DngDirectory.All(tiff));
        Raw = Directories.Find(
            directory => directory.First(DngTag.SubfileType) is null or 0
                && directory.First(DngTag.Photometric) is Mosaic or Linear)
            ?? throw new InputException($"{file.Name} is a DNG with no raw image, or is cut off before it.");
        if (DescribeUnreadable(Raw) is { } kind)
        {
            throw new InputException(
                $"{file.Name} is a DNG {kind}, which cannot be filtered. "
                + "Develop it in a raw converter, and give the 16-bit TIFF.");
        }

        var size = Geometry.FromHeader(
            file.Name, Raw.First(DngTag.Width) ?? 0, Raw.First(DngTag.Height) ?? 0, PixelFormat.Gray16);
        Bits = (int)Raw.First(DngTag.BitsPerSample)!;
        bool compressed = Raw.First(DngTag.Compression) == LosslessJpeg;
        Tiles = new DngTiles(file, Raw, size.Width, size.Height, Bits, compressed);
        (_row, _packed) = (new ushort[size.Width], new byte[PackedBits.Bytes(size.Width, Bits)]);
        for (int tile = 0; compressed && tile < Tiles.Offsets.Length; tile++)
        {
            _ = Frame.CheckedSize(size);
            Decode(tiff.Slice((int)Tiles.Offsets[tile], (int)Tiles.Lengths[tile]), tile);
        }

        var gray = new FrameLayout(size.Width, size.Height, Geometry.Interleaved(1, White(size.Height)));
        Layout = gray.WithBayerOrder(file.Name, Raw.First(DngTag.Photometric) == Mosaic ? OrderAsStored() : null);
    }

    public SeekableFile File { get; }

    public List<DngDirectory> Directories { get; }

    public DngDirectory Raw { get; }

    public DngTiles Tiles { get; }

    /// <summary>How each tile was compressed. None where the image is not.</summary>
    public List<LosslessShape> Shapes { get; } = [];

    public int Bits { get; }

    public FrameLayout Layout { get; }

    public void Read(int y, Span<byte> row) => PackedBits.ToRow(ReadSamples(y), row);

    /// <summary>Samples as an uncompressed row stores them, valid until the next call.</summary>
    public ReadOnlySpan<byte> Pack(ReadOnlySpan<ushort> samples)
    {
        var packed = _packed.AsSpan(0, (int)PackedBits.Bytes(samples.Length, Bits));
        if (Bits == 16 && !Raw.IsBigEndian)
        {
            return MemoryMarshal.AsBytes(samples);
        }

        PackedBits.Pack(samples, packed, Bits);
        return packed;
    }

    public void Dispose() => File.Dispose();

    private static string? Order(DngDirectory raw) =>
        raw[DngTag.PatternSize] is [] or [2, 2]
        && string.Concat(raw[DngTag.Pattern].Select(colour => "RGB?"[(int)Math.Min(colour, 3)]))
            is ("RGGB" or "BGGR" or "GRBG" or "GBRG") and var order ? order : null;

    private static string? DescribeUnreadable(DngDirectory raw) => raw.First(DngTag.Compression) switch
    {
        _ when raw.First(DngTag.SampleFormat) is not (null or 1) => "of floating-point samples",
        8 => "compressed with Deflate",
        34892 => "compressed with lossy JPEG",
        52546 => "compressed with JPEG XL",
        not (null or Uncompressed or LosslessJpeg) and var other => $"with compression {other}",
        _ when raw.First(DngTag.SamplesPerPixel) is not (null or 1) => "that is already demosaiced (linear DNG)",
        _ when raw.First(DngTag.BitsPerSample) is not (>= 8 and <= 16) =>
            $"of {raw.First(DngTag.BitsPerSample) ?? 1}-bit samples",
        _ when raw.First(DngTag.RowInterleave) > 1 || raw.First(DngTag.ColumnInterleave) > 1 =>
            "with interleaved rows or columns",
        _ when raw.First(DngTag.Photometric) == Linear => null,
        _ when raw[DngTag.PatternSize] is [6, 6] => "with an X-Trans mosaic",
        _ when raw.First(DngTag.PatternLayout) > 1 || Order(raw) is null => "whose mosaic is not a 2×2 Bayer pattern",
        _ => null,
    };

    // The pattern starts at the top left of the active area.
    private string OrderAsStored() =>
        Raw[DngTag.ActiveArea] is [var top, var left, ..] ? Geometry.Shifted(Order(Raw)!, left, top) : Order(Raw)!;

    private void Decode(ReadOnlySpan<byte> jpeg, int tile)
    {
        try
        {
            var decoder = new LosslessDecoder(jpeg);
            var shape = decoder.Shape;
            if (shape.Samples < (long)Tiles.Width * Tiles.RowsIn(tile) || shape.Samples > (long)Tiles.Width * Tiles.Height)
            {
                throw new InvalidDataException($"its {shape.Samples:N0} samples do not fill {Tiles.Width}x{Tiles.Height}");
            }

            _decoded.Add(decoder.Decode());
            Shapes.Add(shape);
        }
        catch (InvalidDataException error)
        {
            throw new InputException(
                $"{File.Name} has a damaged or unsupported lossless JPEG as piece {tile + 1}: {error.Message}.");
        }
    }

    // Many cameras count a little past their white level. The scale then has to hold those samples, or they would be clipped.
    private int White(int height)
    {
        int full = (1 << Bits) - 1;
        long stated = Raw[DngTag.LinearizationTable] is { Length: > 1 } table
            ? table.Length - 1
            : Raw.First(DngTag.WhiteLevel) ?? full;
        int white = stated > (Raw.First(DngTag.BlackLevel) ?? 0) ? (int)Math.Min(stated, full) : full;
        for (int y = 0; y < height && (white < full || Shapes.Count > 0); y++)
        {
            for (var row = ReadSamples(y); row.ContainsAnyExceptInRange((ushort)0, (ushort)white);)
            {
                white = (2 << int.Log2(white + 1)) - 1;
            }
        }

        return white;
    }

    private Span<ushort> ReadSamples(int y)
    {
        for (int column = 0, tile = Tiles.FirstOfRow(y); column < Tiles.Across; column++, tile++)
        {
            var part = Tiles.Part(_row, column);
            long offset = Tiles.Offsets[tile] + ((long)(y % Tiles.Height) * Tiles.RowBytes);
            if (_decoded.Count > 0)
            {
                _decoded[tile].AsSpan(y % Tiles.Height * Tiles.Width, part.Length).CopyTo(part);
            }
            else if (Bits == 16)
            {
                File.Read(offset, MemoryMarshal.AsBytes(part));
                BinaryPrimitives.ReverseEndianness(Raw.IsBigEndian ? part : [], part);
            }
            else
            {
                File.Read(offset, _packed.AsSpan(0, (int)PackedBits.Bytes(part.Length, Bits)));
                PackedBits.Unpack(_packed, part, Bits);
            }
        }

        return _row;
    }
}
