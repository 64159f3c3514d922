namespace EdgeDenoise.Formats.Stills;

/// <summary>A picture's EXIF tags, for carrying them into and out of TIFF files, where libvips does not.</summary>
internal sealed class Exif
{
    private const ushort ExifPointer = 34665, GpsPointer = 34853, MakerNote = 37500;

    // Description, make, model, software, date, artist and copyright. A first directory's other tags describe its pixels.
    private static readonly ushort[] Descriptive = [270, 271, 272, 305, 306, 315, 33432];

    // A maker note and the interoperability pointer hold offsets, which moving them would break.
    private static readonly ushort[] Immovable = [MakerNote, 40965];

    private readonly List<TiffTag> _descriptive;
    private readonly List<(ushort Pointer, List<TiffTag> Tags)> _directories = [];

    /// <summary>Reads a TIFF file, or the EXIF block of a JPEG or PNG.</summary>
    public Exif(ReadOnlySpan<byte> data)
    {
        var tiff = data.StartsWith(BlockPrefix) ? data[BlockPrefix.Length..] : data;
        var first = TiffDirectory.ReadFirst(tiff);
        _descriptive = first.FindAll(tag => Descriptive.Contains(tag.Id));
        foreach (var pointer in first.Where(tag => tag.Id is ExifPointer or GpsPointer).DistinctBy(tag => tag.Id))
        {
            var tags = TiffDirectory.Read(tiff, pointer.Number);
            HasMakerNote |= tags.Exists(tag => tag.Id == MakerNote);
            _directories.Add((pointer.Id, tags.FindAll(tag => !Immovable.Contains(tag.Id))));
        }

        _directories.RemoveAll(directory => directory.Tags.Count == 0);
    }

    public bool IsEmpty => _descriptive.Count == 0 && _directories.Count == 0;

    public bool HasMakerNote { get; }

    private static ReadOnlySpan<byte> BlockPrefix => "Exif\0\0"u8;

    public static bool IsDescriptive(ushort tag) => Descriptive.Contains(tag);

    /// <summary>The tags as a JPEG or PNG holds them.</summary>
    public byte[] ToBlock() => [.. BlockPrefix, .. AddTo(TiffDirectory.Empty)];

    /// <summary>A little-endian TIFF of one page with these tags added.</summary>
    public byte[] AddTo(ReadOnlySpan<byte> tiff) => TiffDirectory.WithFirst(tiff, writer =>
    [
        .. _directories.Select(directory => TiffTag.OfLongs(directory.Pointer, TiffDirectory.Append(writer, directory.Tags))),
        .. _descriptive,
    ]);
}
