using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Dng;

/// <summary>Where the pieces of a raw image lie in its file, in reading order. A strip is a tile as wide as the image.</summary>
internal sealed class DngTiles
{
    private readonly int _imageHeight;

    /// <param name="bits">Of a sample.</param>
    /// <exception cref="InputException">They do not cover the image, or overlap, or lie outside the file.</exception>
    public DngTiles(SeekableFile file, DngDirectory raw, int imageWidth, int imageHeight, int bits, bool compressed)
    {
        const int MostSide = 1 << 18;
        bool tiled = raw[DngTag.TileOffsets].Length > 0;
        (OffsetsTag, LengthsTag) =
            tiled ? (DngTag.TileOffsets, DngTag.TileByteCounts) : (DngTag.StripOffsets, DngTag.StripByteCounts);
        (Offsets, Lengths, _imageHeight) = (raw[OffsetsTag], raw[LengthsTag], imageHeight);
        long width = (tiled ? raw.First(DngTag.TileWidth) : null) ?? imageWidth;
        long height = tiled
            ? raw.First(DngTag.TileHeight) ?? imageHeight
            : Math.Min(raw.First(DngTag.RowsPerStrip) ?? imageHeight, imageHeight);
        if (width is < 1 or > MostSide || height is < 1 or > MostSide)
        {
            throw Damaged($"its tiles or strips are {width}x{height}");
        }

        (Width, Height, Across) = ((int)width, (int)height, (int)((imageWidth + width - 1) / width));
        RowBytes = (int)PackedBits.Bytes(width, bits);
        long count = Across * ((imageHeight + height - 1) / height);
        if (Offsets.Length != count || Lengths.Length != count)
        {
            throw Damaged($"it needs {count} tiles or strips, and lists {Math.Min(Offsets.Length, Lengths.Length)}. "
                + $"At most {DngDirectory.MostValues} are read");
        }

        // Some writers get the length of uncompressed data wrong. Its size says what it must be.
        Lengths = compressed ? Lengths : [.. Offsets.Select((_, tile) => (long)RowsIn(tile) * RowBytes)];
        long end = 0;
        foreach (var (offset, length) in Offsets.Zip(Lengths).Order())
        {
            end = offset >= end ? offset + length : throw Damaged("its tiles or strips overlap");
        }

        if (end > file.Length)
        {
            throw new InputException($"{file.Name} is cut off: it has {file.Length:N0} bytes, and its samples end at {end:N0}.");
        }

        InputException Damaged(string fault) => new($"{file.Name} is a damaged DNG: {fault}.");
    }

    public ushort OffsetsTag { get; }

    public ushort LengthsTag { get; }

    public long[] Offsets { get; }

    public long[] Lengths { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The tiles side by side.</summary>
    public int Across { get; }

    /// <summary>Of one row of one tile, uncompressed.</summary>
    public int RowBytes { get; }

    /// <summary>The rows of a tile that lie within the image.</summary>
    public int RowsIn(int tile) => Math.Min(Height, _imageHeight - (tile / Across * Height));

    /// <summary>The leftmost tile that holds a row.</summary>
    public int FirstOfRow(int y) => y / Height * Across;

    /// <summary>The samples of an image row that lie in a column of tiles.</summary>
    public Span<ushort> Part(Span<ushort> row, int column) => row[(column * Width)..Math.Min((column + 1) * Width, row.Length)];
}
