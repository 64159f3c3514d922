using System.Buffers.Binary;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Stills;

/// <summary>
/// What libvips does not tell of a TIFF: its other tags, and a depth such as 12 bits. A TIFF output keeps both.
/// </summary>
internal sealed class TiffOriginal
{
    public const ushort Width = 256, BitsPerSample = 258, SampleFormat = 339;

    private const ushort SubfileType = 254, Photometric = 262, SamplesPerPixel = 277, Planar = 284, Predictor = 317;
    private const ushort TileWidth = 322, SubDirectories = 330, FirstPrivate = 32768;

    private readonly List<TiffTag> _tags;
    private readonly bool _isBig, _hasTrailer;

    public TiffOriginal(ReadOnlySpan<byte> tiff)
    {
        (_tags, _isBig) = (TiffDirectory.ReadFirst(tiff), TiffDirectory.FirstOffset(tiff) == 0);
        PackedBits = Find(BitsPerSample) is { } bits && (bits > 32 || !uint.IsPow2(bits)) ? (int)Math.Min(bits, 255) : null;
        IsBigEndian = tiff[0] == 'M';
        OtherTags = _tags.FindAll(tag => !IsWrittenAfresh(tag));

        // Some writers pad a file, or end each tile with a few bytes of their own.
        const int LongestPadding = 32;
        long end = _isBig || Find(SubDirectories) is not null ? tiff.Length : EndOf(tiff, TiffDirectory.FirstOffset(tiff));
        _hasTrailer = end + LongestPadding < tiff.Length && tiff[(int)end..].ContainsAnyExcept((byte)0);
    }

    /// <summary>The depth, if it is one that libvips does not unpack.</summary>
    public int? PackedBits { get; }

    public bool HoldsDoubles => PackedBits == 64 && Find(SampleFormat) == (uint)NumberKind.Float;

    public bool IsBigEndian { get; }

    public int Channels => (int)Math.Min(Find(SamplesPerPixel) ?? 1, byte.MaxValue);

    public long PixelsInRow => Find(Width) ?? 0;

    public bool IsNegative => Find(Photometric) == 0;

    public List<TiffTag> OtherTags { get; }

    public IEnumerable<Extra> Extras =>
    [
        .. OtherTags.Where(tag => tag.Id is >= FirstPrivate and not TiffDirectory.Iptc && !Exif.IsDescriptive(tag.Id)).Take(1)
            .Select(tag => new Extra($"the TIFF's private tags, such as {tag.Id}", "tiff")),
        .. _tags.Where(tag => tag.Id == SubDirectories).Take(1).Select(_ => new Extra("the TIFF's further pictures (SubIFDs)")),
        .. _hasTrailer ? [new("the data after the TIFF's picture, such as the rest of an ImageJ stack")] : (Extra[])[],
        .. _isBig ? [new("the tags of a BigTIFF")] : (Extra[])[],
    ];

    /// <summary>For a TIFF that would be misread: what it is. Otherwise null.</summary>
    public string? DescribeUnreadable()
    {
        const int Preview = 1, ColorFilterArray = 32803;

        // A raw file is a TIFF whose first page is a small preview. A decoder would give us that without a word.
        if (Find(Photometric) == ColorFilterArray || (Find(SubfileType) == Preview && Find(SubDirectories) is not null))
        {
            return $"a camera's raw file. {Advice.DevelopRaw}";
        }

        bool plain = (Find(Photometric), Channels) is (0 or 1, 1) or (2, 3) && (Channels == 1 || Find(Planar) is null or 1)
            && Find(Predictor) is null or 1;
        bool areCounts = PackedBits is > 0 and < 16 && Find(SampleFormat) is null or 1;
        return PackedBits is null || (plain && (areCounts || HoldsDoubles))
            ? null
            : $"a {PackedBits}-bit TIFF of a kind that cannot be read. Save it with 16-bit integers or 32-bit floats";
    }

    /// <summary>A copy that calls its packed rows 8-bit grey, so that libvips decompresses them and changes nothing.</summary>
    public byte[] AsBytes(ReadOnlySpan<byte> tiff)
    {
        const ushort LongType = 4;
        byte[] copy = tiff.ToArray();
        foreach (var entry in TiffDirectory.Entries(tiff, TiffDirectory.FirstOffset(tiff)))
        {
            long? value = entry.Id switch
            {
                Width or TileWidth => Files.PackedBits.Bytes((long)(Find(entry.Id) ?? 0) * Channels, PackedBits!.Value),
                BitsPerSample => 8,
                Photometric or SamplesPerPixel or SampleFormat => 1,
                _ => null,
            };
            if (value is not null)
            {
                var field = copy.AsSpan(entry.Offset);
                bool swaps = tiff[0] == 'M';
                BinaryPrimitives.WriteUInt16LittleEndian(
                    field[2..], swaps ? BinaryPrimitives.ReverseEndianness(LongType) : LongType);
                Put(field[4..], 1, swaps);
                Put(field[8..], (uint)value, swaps);
            }
        }

        return copy;

        static void Put(Span<byte> field, uint number, bool swaps) =>
            BinaryPrimitives.WriteUInt32LittleEndian(field, swaps ? BinaryPrimitives.ReverseEndianness(number) : number);
    }

    /// <summary>How far a directory reaches, with its values, its samples and its EXIF. A further page reaches the end.</summary>
    private static long EndOf(ReadOnlySpan<byte> tiff, long directory, int depth = 0)
    {
        const int DeepestDirectory = 2;
        var entries = TiffDirectory.Entries(tiff, directory).DistinctBy(entry => entry.Id).ToDictionary(entry => (int)entry.Id);
        long end = entries.Count == 0 ? 0 : directory + 6 + (TiffDirectory.Number(tiff, directory, 2) * TiffDirectory.EntryBytes);
        if (depth == 0 && (end == 0 || end > tiff.Length || TiffDirectory.Number(tiff, end - 4, 4) != 0))
        {
            return tiff.Length;
        }

        end = entries.Values.Select(entry => (long)entry.ValueOffset + entry.Bytes).Append(end).Max();

        // Strips and tiles, each with their lengths.
        foreach (var (startsTag, lengthsTag) in ((int, int)[])[(273, 279), (324, 325)])
        {
            if (entries.TryGetValue(startsTag, out var starts))
            {
                end = !entries.TryGetValue(lengthsTag, out var lengths) ? tiff.Length : TiffDirectory.Numbers(tiff, starts)
                    .Zip(TiffDirectory.Numbers(tiff, lengths), (start, length) => start + length).Append(end).Max();
            }
        }

        // The EXIF, GPS and interoperability directories.
        foreach (int pointer in (int[])[34665, 34853, 40965])
        {
            if (depth < DeepestDirectory && entries.TryGetValue(pointer, out var entry))
            {
                end = Math.Max(end, EndOf(tiff, TiffDirectory.Number(tiff, entry.ValueOffset, 4), depth + 1));
            }
        }

        return end;
    }

    // The size, depth, colour model and layout of the samples; pointers; and what StillMetadata carries.
    private static bool IsWrittenAfresh(TiffTag tag) => tag.Type == 13 || tag.Id is <= 266 or 273 or 274 or (>= 277 and <= 284)
        or (>= 288 and <= 301) or 317 or 320 or (>= 322 and <= 347) or 400 or (>= 512 and <= 532)
        or 700 or 34377 or 34665 or 34675 or 34853 or 40965;

    private uint? Find(int id) => _tags.Find(tag => tag.Id == id)?.Number;
}
