using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Dng;

/// <summary>
/// Copies a DNG with other samples in its raw image. Nothing else moves, so every tag, preview and maker note stays valid.
/// </summary>
internal sealed class DngSink : StillSink
{
    // These are checksums of the samples. A raw developer calls the file damaged if they do not match, but does not need them.
    private static readonly ushort[] Digests = [DngTag.RawDigest, DngTag.NewRawDigest];

    private readonly DngImage _original;
    private readonly DngTiles _tiles;
    private readonly Splicer _copy;
    private readonly ushort[] _row;
    private readonly bool _isCompressed, _isInOrder;

    // The tiles that the current row passes through. Uncompressed strips need none.
    private readonly ushort[][] _band;
    private readonly List<byte[]> _encoded = [];

    public DngSink(OutputFile file, FrameLayout layout, DngImage original)
        : base(file, layout)
    {
        (_original, _tiles, _copy) = (original, original.Tiles, new Splicer(original.File, file.Write));
        _row = new ushort[layout.Width];
        _isCompressed = original.Shapes.Count > 0;
        _isInOrder = _tiles.Offsets.SequenceEqual(_tiles.Offsets.Order());
        _band = new ushort[_isCompressed || _tiles.Across > 1 ? _tiles.Across : 0][];
        foreach (var directory in original.Directories.Where(directory => !_isCompressed || directory != original.Raw))
        {
            if (Digests.Any(tag => directory[tag].Length > 0))
            {
                _copy.Hold(directory.Offset, directory.Rewritten(Digests));
            }
        }
    }

    public override void WriteRows(in RowBatch rows)
    {
        for (int i = 0, y = rows.First; i < rows.Count; i++, y++)
        {
            PackedBits.FromRow(rows[i], _row);
            int first = _tiles.FirstOfRow(y), rowInTile = y % _tiles.Height;
            if (_band.Length == 0)
            {
                WriteUncompressed(first, rowInTile, _row);
            }

            for (int column = 0; column < _band.Length; column++)
            {
                int tile = first + column;
                if (rowInTile == 0)
                {
                    long samples = _isCompressed ? _original.Shapes[tile].Samples : _tiles.RowsIn(tile) * _tiles.Width;
                    _band[column] = Blank(_band[column], samples);
                }

                _tiles.Part(_row, column).CopyTo(_band[column].AsSpan(rowInTile * _tiles.Width));
                if (rowInTile == _tiles.RowsIn(tile) - 1)
                {
                    WriteTile(tile, column);
                }
            }
        }
    }

    public override void EndFrame()
    {
        _copy.Finish(_isCompressed ? PlaceEncoded() : _original.File.Length);
        base.EndFrame();
    }

    private static ushort[] Blank(ushort[]? used, long length)
    {
        used.AsSpan().Clear();
        return used?.Length == length ? used : new ushort[length];
    }

    private void WriteTile(int tile, int column)
    {
        if (_isCompressed)
        {
            _encoded.Add(LosslessEncoder.Encode(_band[column], _original.Shapes[tile], _original.Layout.Format.MaxValue));
            return;
        }

        for (int y = 0; y < _tiles.RowsIn(tile); y++)
        {
            WriteUncompressed(tile, y, _band[column].AsSpan(y * _tiles.Width, _tiles.Part(_row, column).Length));
        }
    }

    private void WriteUncompressed(int tile, int rowInTile, ReadOnlySpan<ushort> samples)
    {
        long offset = _tiles.Offsets[tile] + ((long)rowInTile * _tiles.RowBytes);
        if (_isInOrder)
        {
            _copy.Write(offset, _original.Pack(samples));
        }
        else
        {
            _copy.Hold(offset, _original.Pack(samples).ToArray());
        }
    }

    /// <summary>Puts the new tiles in the room of the old ones, or at the end, and returns the file's new length.</summary>
    private long PlaceEncoded()
    {
        var rooms = FreedRooms();
        long end = _original.File.Length;
        if (end - rooms[^1].End < sizeof(uint))
        {
            end = rooms[^1].Start;
            rooms.RemoveAt(rooms.Count - 1);
        }

        int room = 0;
        long[] offsets = [.. _encoded.Select(Place)];
        var raw = _original.Raw;
        var lengths = _encoded.Select(tile => (long)tile.Length);
        _copy.Hold(raw.Offset, raw.Rewritten(Digests, Tag(_tiles.OffsetsTag, offsets), Tag(_tiles.LengthsTag, [.. lengths])));
        rooms.ForEach(rest => _copy.Hold(rest.Start, new byte[rest.End - rest.Start]));
        return end;

        (ushort, int, long) Tag(ushort tag, long[] values) =>
            (tag, values.Length, values is [var only] ? only : Place(raw.Encode(sizeof(uint), values)));

        // TIFF wants each value at an even offset.
        long Place(byte[] bytes)
        {
            while (room < rooms.Count && rooms[room].End - rooms[room].Start <= bytes.Length)
            {
                room++;
            }

            long start = room < rooms.Count ? rooms[room].Start : end, offset = start + (start % 2);
            _copy.Hold(start, new byte[offset - start]);
            _copy.Hold(offset, bytes);
            if (room < rooms.Count)
            {
                rooms[room] = (offset + bytes.Length, rooms[room].End);
            }
            else
            {
                end = offset + bytes.Length;
            }

            return offset;
        }
    }

    // A gap of under four bytes between two tiles is padding: no value that small is stored outside its directory.
    private List<(long Start, long End)> FreedRooms()
    {
        List<(long Start, long End)> rooms = [];
        foreach (var (offset, length) in _tiles.Offsets.Zip(_tiles.Lengths).Order())
        {
            if (rooms.Count > 0 && offset - rooms[^1].End < sizeof(uint))
            {
                rooms[^1] = (rooms[^1].Start, offset + length);
            }
            else
            {
                rooms.Add((offset, offset + length));
            }
        }

        return rooms;
    }
}
