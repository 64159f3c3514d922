using System.Buffers.Binary;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Stills;

/// <summary>
/// All that a JPEG holds besides its picture: application segments, comments and whatever follows its end. A thermal camera
/// keeps its temperatures there, and raspistill its raw data. A JPEG output gets them byte for byte.
/// </summary>
internal sealed class JpegSegments
{
    private const byte App0 = 0xe0, App1 = 0xe1, App2 = 0xe2, App13 = 0xed, Adobe = 0xee, App15 = 0xef, Comment = 0xfe;
    private const byte StartOfScan = 0xda;
    private const int HeaderBytes = 4;

    private readonly List<byte[]> _segments = [];

    // Of the picture that they were read from.
    private int _pictureLength, _listPosition;

    public byte[] Trailer { get; set; } = [];

    /// <summary>Null if the picture does not state it.</summary>
    public (int Width, int Height, int Channels)? Size { get; private set; }

    /// <summary>Whether a Multi-Picture Format segment points at pictures in the trailer.</summary>
    public bool ListsOtherPictures => _segments.Exists(IsPictureList);

    /// <summary>Whether there is any segment that only a JPEG can keep.</summary>
    public bool HasUnknownSegments => _segments.Exists(segment => segment[1] != Comment && !IsCommon(segment));

    public IEnumerable<Extra> Extras =>
        from found in ((bool Is, string What)[])
        [
            (HasUnknownSegments, "the camera's own JPEG segments, such as a thermal camera's temperatures"),
            (_segments.Exists(segment => segment[1] == Comment && !Body(segment).StartsWith("Lavc"u8)), "the JPEG's comment"),
            (Trailer.AsSpan().ContainsAnyExcept((byte)0, (byte)0xff),
                $"the {Trailer.Length:N0} bytes that follow the JPEG's picture"),
        ]
        where found.Is
        select new Extra(found.What, "jpeg", "mjpeg");

    /// <summary>Takes the segments of another picture.</summary>
    public void ReadFrom(ReadOnlySpan<byte> jpeg)
    {
        _segments.Clear();
        (Size, _pictureLength) = (null, jpeg.Length);
        for (int at = 2; Next(jpeg, ref at) is { IsEmpty: false } segment;)
        {
            // Adobe's segment says how the colours are coded, which the new picture decides afresh.
            bool isCoding = segment[1] == Adobe && Body(segment).StartsWith("Adobe"u8);
            if (segment[1] is (>= App0 and <= App15) or Comment && !isCoding)
            {
                _segments.Add(segment.ToArray());
                _listPosition = IsPictureList(_segments[^1]) ? at - segment.Length : _listPosition;
            }
            else if (segment[1] is >= 0xc0 and <= 0xcf and not (0xc4 or 0xcc) && Body(segment) is { Length: >= 6 } frame)
            {
                Size = ((frame[3] << 8) | frame[4], (frame[1] << 8) | frame[2], frame[5]);
            }
        }

        // A profile for inks does not describe the RGB that is made of them.
        _segments.RemoveAll(segment => Size?.Channels == 4 && IsProfile(segment));
    }

    /// <summary>Writes a newly encoded picture that has no metadata, with these segments and this trailer.</summary>
    public void WriteAround(ReadOnlySpan<byte> encoded, Action<ReadOnlySpan<byte>> write)
    {
        int start = 2;
        for (int at = start; Next(encoded, ref at) is [_, App0, ..];)
        {
            start = at;
        }

        write(encoded[..2]);
        long length = 2 + _segments.Sum(segment => (long)segment.Length) + encoded.Length - start, position = 2;
        foreach (byte[] segment in _segments)
        {
            write(IsPictureList(segment) ? WithNewOffsets(segment, position, length) : segment);
            position += segment.Length;
        }

        write(encoded[start..]);
        write(Trailer);
    }

    /// <summary>The next segment before the picture's data, with its marker, or nothing.</summary>
    private static ReadOnlySpan<byte> Next(ReadOnlySpan<byte> jpeg, ref int at)
    {
        // Decoders pass over stray bytes between segments.
        while (at < jpeg.Length && jpeg[at..] is not [0xff, >= 0xc0 and < 0xff, ..])
        {
            at++;
        }

        int length = at < jpeg.Length && jpeg[at..] is [_, not StartOfScan, var high, var low, ..] ? 2 + ((high << 8) | low) : 0;
        return length < HeaderBytes || at + length > jpeg.Length ? [] : jpeg[at..(at += length)];
    }

    private static ReadOnlySpan<byte> Body(ReadOnlySpan<byte> segment) => segment[HeaderBytes..];

    private static bool IsProfile(byte[] segment) => segment[1] == App2 && Body(segment).StartsWith("ICC_PROFILE"u8);

    private static bool IsPictureList(byte[] segment) => segment[1] == App2 && Body(segment).StartsWith("MPF\0"u8);

    // JFIF, EXIF, XMP, the colour profile and IPTC, which StillMetadata accounts for.
    private static bool IsCommon(byte[] segment) => segment[1] is App0 or App13 || IsProfile(segment)
        || (segment[1] == App1
            && (Body(segment).StartsWith("Exif\0"u8) || Body(segment).StartsWith("http://ns.adobe.com/xap/"u8)));

    // The list holds a TIFF directory, with 16 bytes for each picture: its kind, its length, and its offset in that TIFF.
    private byte[] WithNewOffsets(byte[] list, long position, long pictureLength)
    {
        const int TiffStart = HeaderBytes + 4, PictureEntries = 0xb002, EntryBytes = 16, LengthAt = 4, OffsetAt = 8;
        byte[] copy = [.. list];
        var tiff = copy.AsSpan(TiffStart);
        var entries = TiffDirectory.Entries(tiff, TiffDirectory.FirstOffset(tiff)).Find(entry => entry.Id == PictureEntries);
        long shift = pictureLength - position - (_pictureLength - _listPosition);
        for (int at = entries?.ValueOffset ?? 0; at + EntryBytes <= entries?.ValueOffset + entries?.Bytes; at += EntryBytes)
        {
            long offset = TiffDirectory.Number(tiff, at + OffsetAt, 4);
            var (field, value) = offset == 0 ? (LengthAt, (uint)pictureLength) : (OffsetAt, (uint)(offset + shift));
            BinaryPrimitives.WriteUInt32LittleEndian(
                tiff[(at + field)..], tiff[0] == 'M' ? BinaryPrimitives.ReverseEndianness(value) : value);
        }

        return copy;
    }
}
