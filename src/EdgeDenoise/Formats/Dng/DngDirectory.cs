using EdgeDenoise.Formats.Stills;

namespace EdgeDenoise.Formats.Dng;

/// <summary>One directory of a DNG: its bytes, and the numbers in those tags that are read.</summary>
internal sealed class DngDirectory
{
    public const int MostValues = 1 << 16;

    private const int MostDirectories = 64, EntryBytes = TiffDirectory.EntryBytes;

    private readonly byte[] _bytes;
    private readonly Dictionary<ushort, long[]> _numbers = [];

    private DngDirectory(ReadOnlySpan<byte> tiff, long offset)
    {
        (Offset, IsBigEndian) = (offset, tiff[0] == 'M');
        long length = 2 + (EntryBytes * TiffDirectory.Number(tiff, offset, 2)) + 4;
        _bytes = offset + length <= tiff.Length ? tiff.Slice((int)offset, (int)length).ToArray() : [];

        // Honest values do not overlap, so there are no more of them than the file has bytes.
        long budget = tiff.Length;
        foreach (var entry in _bytes.Length > 0 ? TiffDirectory.Entries(tiff, offset) : [])
        {
            if (entry.Count <= Math.Min(MostValues, budget) && _numbers.TryAdd(entry.Id, TiffDirectory.Numbers(tiff, entry)))
            {
                budget -= entry.Count;
            }
        }
    }

    public long Offset { get; }

    public bool IsBigEndian { get; }

    /// <summary>A tag's whole numbers, or none.</summary>
    public long[] this[ushort tag] => _numbers.GetValueOrDefault(tag, []);

    /// <summary>The first directory, and those that follow it or hang from it.</summary>
    public static List<DngDirectory> All(ReadOnlySpan<byte> tiff)
    {
        List<DngDirectory> all = [];
        Queue<long> offsets = new([TiffDirectory.FirstOffset(tiff)]);
        while (all.Count < MostDirectories && offsets.TryDequeue(out long at))
        {
            if (at >= 8 && at + 2 <= tiff.Length && !all.Exists(known => known.Offset == at))
            {
                var directory = new DngDirectory(tiff, at);
                all.Add(directory);
                Array.ForEach([.. directory[DngTag.SubDirectories].Take(MostDirectories)], offsets.Enqueue);
                offsets.Enqueue(
                    directory._bytes.Length > 0 ? TiffDirectory.Number(tiff, at + directory._bytes.Length - 4, 4) : 0);
            }
        }

        return all;
    }

    public long? First(ushort tag) => this[tag] is [var first, ..] ? first : null;

    /// <summary>Numbers of so many bytes each, in the file's byte order.</summary>
    public byte[] Encode(int size, params IEnumerable<long> numbers) =>
    [
        .. numbers.SelectMany(number =>
            Enumerable.Range(0, size).Select(i => (byte)(number >> (8 * (IsBigEndian ? size - 1 - i : i))))),
    ];

    /// <summary>The directory's bytes after some changes. They take the same room as before.</summary>
    /// <param name="removed">Tags to take out.</param>
    /// <param name="longs">Tags that are to hold so many 32-bit numbers: the number itself if one, or else their offset.</param>
    public byte[] Rewritten(ushort[] removed, params (ushort Tag, int Count, long Value)[] longs)
    {
        const int LongType = 4;
        List<byte[]> entries = [.. _bytes[2..^4].Chunk(EntryBytes).Where(entry => !removed.Any(tag => Is(entry, tag)))];
        foreach (var (tag, count, value) in longs)
        {
            entries[entries.FindIndex(entry => Is(entry, tag))] = [.. Encode(2, tag, LongType), .. Encode(4, count, value)];
        }

        byte[] used = [.. Encode(2, entries.Count), .. entries.SelectMany(entry => entry), .. _bytes[^4..]];
        return [.. used, .. new byte[_bytes.Length - used.Length]];

        bool Is(byte[] entry, ushort tag) => tag == (IsBigEndian ? (entry[0] << 8) | entry[1] : (entry[1] << 8) | entry[0]);
    }
}
