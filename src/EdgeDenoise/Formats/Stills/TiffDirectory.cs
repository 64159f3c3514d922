using System.Buffers.Binary;

namespace EdgeDenoise.Formats.Stills;

/// <summary>A tag of a TIFF directory. Its value is little-endian, whatever the file's order.</summary>
internal sealed record TiffTag(ushort Id, ushort Type, byte[] Value)
{
    /// <summary>The first number of the value.</summary>
    public uint Number => (TiffDirectory.SizeOf(Type), Value.Length) switch
    {
        (2, >= 2) => BinaryPrimitives.ReadUInt16LittleEndian(Value),
        (4, >= 4) => BinaryPrimitives.ReadUInt32LittleEndian(Value),
        _ => Value.FirstOrDefault(),
    };

    public static TiffTag OfLongs(ushort id, params IEnumerable<int> values) =>
        new(id, Type: 4, [.. values.SelectMany(BitConverter.GetBytes)]);

    public static TiffTag OfShorts(ushort id, params IEnumerable<int> values) =>
        new(id, Type: 3, [.. values.SelectMany(value => BitConverter.GetBytes((ushort)value))]);
}

/// <summary>Where a tag and its value lie in a file.</summary>
internal sealed record TiffEntry(ushort Id, ushort Type, int Count, int Offset, int ValueOffset)
{
    public int Bytes => Count * TiffDirectory.SizeOf(Type);
}

/// <summary>Reads and appends the directories of a classic TIFF. EXIF data has the same structure.</summary>
internal static class TiffDirectory
{
    public const int EntryBytes = 12;

    /// <summary>A tag that is often typed as 32-bit numbers, and yet holds plain bytes.</summary>
    public const ushort Iptc = 33723;

    /// <summary>A little-endian TIFF with nothing in it.</summary>
    public static ReadOnlySpan<byte> Empty => "II*\0\0\0\0\0"u8;

    /// <summary>The bytes of one value of a type, or 0 if the type is unknown.</summary>
    public static int SizeOf(int type) => type switch
    {
        1 or 2 or 6 or 7 => 1,
        3 or 8 => 2,
        4 or 9 or 11 or 13 => 4,
        5 or 10 or 12 => 8,
        _ => 0,
    };

    /// <summary>Where the first directory is. 0 for a BigTIFF.</summary>
    public static long FirstOffset(ReadOnlySpan<byte> tiff) =>
        tiff.Length >= Empty.Length && Number(tiff, 2, 2) == 42 ? Number(tiff, 4, 4) : 0;

    /// <summary>The tags of the first directory. None for a BigTIFF.</summary>
    public static List<TiffTag> ReadFirst(ReadOnlySpan<byte> tiff) => Read(tiff, FirstOffset(tiff));

    /// <summary>The entries of a directory. Those that reach outside the file are left out, for the decoder to judge.</summary>
    public static List<TiffEntry> Entries(ReadOnlySpan<byte> tiff, long offset)
    {
        List<TiffEntry> found = [];
        long entries = offset >= Empty.Length && offset + 2 <= tiff.Length ? Number(tiff, offset, 2) : 0;
        for (long at = offset + 2; entries-- > 0 && at + EntryBytes <= tiff.Length; at += EntryBytes)
        {
            ushort type = (ushort)Number(tiff, at + 2, 2);
            long count = Number(tiff, at + 4, 4), bytes = SizeOf(type) * count;
            long start = bytes <= 4 ? at + 8 : Number(tiff, at + 8, 4);
            if (bytes > 0 && start + bytes <= tiff.Length)
            {
                found.Add(new TiffEntry((ushort)Number(tiff, at, 2), type, (int)count, (int)at, (int)start));
            }
        }

        return found;
    }

    /// <summary>The tags of a directory, with their values.</summary>
    public static List<TiffTag> Read(ReadOnlySpan<byte> tiff, long offset)
    {
        List<TiffTag> tags = [];

        // Honest values do not overlap, so together they are no larger than the file.
        long budget = tiff.Length;
        foreach (var entry in Entries(tiff, offset))
        {
            if (entry.Bytes <= budget)
            {
                budget -= entry.Bytes;
                byte[] value = tiff.Slice(entry.ValueOffset, entry.Bytes).ToArray();
                bool swaps = tiff[0] == 'M' && entry.Id != Iptc;
                tags.Add(new TiffTag(entry.Id, entry.Type, swaps ? Swap(value, entry.Type) : value));
            }
        }

        return tags;
    }

    /// <summary>An entry's values as unsigned whole numbers. A fraction is rounded down.</summary>
    public static long[] Numbers(ReadOnlySpan<byte> tiff, TiffEntry entry)
    {
        long[] numbers = new long[entry.Count];
        for (int i = 0, size = SizeOf(entry.Type), at = entry.ValueOffset; i < numbers.Length; i++, at += size)
        {
            numbers[i] = size <= 4 ? Number(tiff, at, size) : Number(tiff, at, 4) / Math.Max(Number(tiff, at + 4, 4), 1);
        }

        return numbers;
    }

    /// <summary>A little-endian TIFF of one page, with tags added to its directory or replaced in it. Nothing moves.</summary>
    /// <param name="tags">May append directories of its own for the tags to point at.</param>
    public static byte[] WithFirst(ReadOnlySpan<byte> tiff, Func<BinaryWriter, TiffTag[]> tags)
    {
        const int FirstDirectoryOffset = 4;
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(tiff);
        int first = Append(writer, [.. tags(writer), .. ReadFirst(tiff)]);
        AppendAligned(writer, []);
        stream.Position = FirstDirectoryOffset;
        writer.Write(first);
        return stream.ToArray();
    }

    /// <summary>Appends a directory and its values to a little-endian TIFF. Returns its offset.</summary>
    public static int Append(BinaryWriter tiff, IEnumerable<TiffTag> tags)
    {
        TiffTag[] sorted = [.. tags.DistinctBy(tag => tag.Id).OrderBy(tag => tag.Id)];
        int[] offsets = Array.ConvertAll(sorted, tag => tag.Value.Length > 4 ? AppendAligned(tiff, tag.Value) : 0);
        int start = AppendAligned(tiff, BitConverter.GetBytes((ushort)sorted.Length));
        foreach (var (tag, offset) in sorted.Zip(offsets))
        {
            tiff.Write(tag.Id);
            tiff.Write(tag.Type);
            tiff.Write(tag.Value.Length / SizeOf(tag.Type));
            tiff.Write(tag.Value.Length > 4 ? BitConverter.GetBytes(offset) : [.. tag.Value, .. new byte[4 - tag.Value.Length]]);
        }

        const uint NoNextDirectory = 0;
        tiff.Write(NoNextDirectory);
        return start;
    }

    private static int AppendAligned(BinaryWriter tiff, byte[] bytes)
    {
        tiff.Write(new byte[tiff.BaseStream.Position % 2]);
        int start = (int)tiff.BaseStream.Position;
        tiff.Write(bytes);
        return start;
    }

    /// <summary>An unsigned number of so many bytes, in the file's byte order.</summary>
    public static long Number(ReadOnlySpan<byte> tiff, long offset, int size)
    {
        long number = 0;
        for (int i = 0; i < size; i++)
        {
            number = (number << 8) | tiff[(int)offset + (tiff[0] == 'M' ? i : size - 1 - i)];
        }

        return number;
    }

    private static byte[] Swap(byte[] value, int type)
    {
        // A rational is two numbers.
        int size = type is 5 or 10 ? 4 : SizeOf(type);
        for (int at = 0; at < value.Length; at += size)
        {
            value.AsSpan(at, size).Reverse();
        }

        return value;
    }
}
