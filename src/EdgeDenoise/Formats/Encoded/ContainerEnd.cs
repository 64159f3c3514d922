using System.Buffers.Binary;
using EdgeDenoise.Files;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>
/// Follows the lengths that a container gives its records, to tell whether it ends inside one. Of such an end ffmpeg often says
/// nothing. Bytes that start no known record end the search without a verdict, since recorders append many things.
/// </summary>
internal sealed class ContainerEnd
{
    /// <summary>How much of a file's start <see cref="For"/> needs.</summary>
    public const int HeadBytes = 2048;

    private const long NeedsMore = 0, Unknown = -1;

    // Ogg's is the longest: 27 bytes, and a table of up to 255.
    private readonly byte[] _header = new byte[27 + 255];
    private readonly Func<ReadOnlySpan<byte>, long> _measure;
    private readonly int _slack;
    private int _headerBytes;
    private long _next, _position;

    /// <param name="measure">The length of the record that starts with some bytes, or else one of the two constants.</param>
    /// <param name="start">Where the first record is.</param>
    /// <param name="slack">By how many bytes a sound file may fall short.</param>
    private ContainerEnd(Func<ReadOnlySpan<byte>, long> measure, long start = 0, int slack = 0) =>
        (_measure, _next, _slack) = (measure, start, slack);

    /// <summary>The bytes that are missing from the last record, once all have been seen.</summary>
    public long Missing => _next - _position > _slack ? _next - _position : 0;

    /// <summary>Null for other containers. Those of them that can tell, such as Matroska, make ffmpeg complain.</summary>
    public static ContainerEnd? For(ReadOnlySpan<byte> head) => head switch
    {
        // Some cameras count the RIFF chunk's own header into its length, and some FLV lacks the length after its last tag.
        _ when head.StartsWith("RIFF"u8) => new(RiffChunk, slack: 8),
        [(byte)'F', (byte)'L', (byte)'V', _, _, 0, 0, 0, var header, ..] => new(FlvTag, start: header + 4, slack: 4),
        [_, _, _, _, .. var box] when IsNeededBox(box) || box.StartsWith("ftyp"u8) => new(Mp4Box),
        _ when head.StartsWith("OggS"u8) => new(OggPage),
        [0x30, 0x26, 0xb2, 0x75, ..] => new(AsfObject),
        [0, 0, 1, 0xba, ..] => new(MpegPacket),
        _ => TransportStream(head, 188, syncAt: 0) ?? TransportStream(head, 192, syncAt: 4),
    };

    /// <summary>The bytes that a file lacks at its end. 0 if it is whole, or if that cannot be told.</summary>
    public static long MissingFrom(InputStream file)
    {
        using var handle = new SafeFileHandle(file.Descriptor, ownsHandle: false);
        byte[] block = new byte[16 * 1024];
        if (For(block.AsSpan(0, RandomAccess.Read(handle, block.AsSpan(0, HeadBytes), 0))) is not { } end)
        {
            return 0;
        }

        for (long length = RandomAccess.GetLength(handle); !file.Stop.IsCancellationRequested;)
        {
            end._position = Math.Clamp(end._next, end._position, Math.Max(length, end._position));
            if (end._next == Unknown || RandomAccess.Read(handle, block, end._position) is not (> 0 and var count))
            {
                return end.Missing;
            }

            end.See(block.AsSpan(0, count));
        }

        return 0;
    }

    /// <summary>Takes the next bytes.</summary>
    public void See(ReadOnlySpan<byte> bytes)
    {
        for (long at; _next != Unknown && (at = _next + _headerBytes - _position) < bytes.Length;)
        {
            _header[_headerBytes++] = bytes[(int)at];
            long length = _measure(_header.AsSpan(0, _headerBytes));
            if (length != NeedsMore)
            {
                (_next, _headerBytes) = (length < _headerBytes || length > 1L << 48 ? Unknown : _next + length, 0);
            }
        }

        _position += bytes.Length;
    }

    // A recording may start inside a packet.
    private static ContainerEnd? TransportStream(ReadOnlySpan<byte> head, int packetBytes, int syncAt)
    {
        const byte Sync = 0x47;
        for (int start = 0; start < packetBytes && head.Length == HeadBytes; start++)
        {
            int at = start + syncAt;
            while (at < head.Length && head[at] == Sync)
            {
                at += packetBytes;
            }

            if (at >= head.Length)
            {
                return new(bytes => bytes.Length <= syncAt ? NeedsMore : bytes[syncAt] == Sync ? packetBytes : Unknown, start);
            }
        }

        return null;
    }

    // A recorder that crashed, or wrote to a pipe, leaves the lengths of its lists open. The chunks within are then followed.
    private static long RiffChunk(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 8)
        {
            return NeedsMore;
        }

        long size = BinaryPrimitives.ReadUInt32LittleEndian(bytes[4..]);
        bool isList = bytes.StartsWith("RIFF"u8) || bytes.StartsWith("LIST"u8);
        bool isKnown = isList || bytes.StartsWith("JUNK"u8) || bytes is [(byte)'0', _, (byte)'d' or (byte)'w', ..];
        return !isKnown ? Unknown : isList && size is 0 or uint.MaxValue ? 12 : 8 + size + (size % 2);
    }

    private static long FlvTag(ReadOnlySpan<byte> bytes) => bytes.Length < 4 ? NeedsMore
        : bytes[0] is 8 or 9 or 18 ? 15 + (BinaryPrimitives.ReadUInt32BigEndian(bytes) & 0xffffff) : Unknown;

    private static bool IsNeededBox(ReadOnlySpan<byte> type) =>
        type.StartsWith("mdat"u8) || type.StartsWith("moov"u8) || type.StartsWith("moof"u8);

    // Any box may lie between those that matter, and is short where it does.
    private static long Mp4Box(ReadOnlySpan<byte> bytes)
    {
        const int LongestOtherBox = 1 << 20;
        if (Mp4BoxSize.Of(bytes) is not { } size)
        {
            return NeedsMore;
        }

        bool isOtherBox = size <= LongestOtherBox && !bytes[4..8].ContainsAnyExceptInRange((byte)'a', (byte)'z');
        return size > 0 && (IsNeededBox(bytes[4..]) || isOtherBox) ? size : Unknown;
    }

    private static long OggPage(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 27 || bytes.Length < 27 + bytes[26])
        {
            return NeedsMore;
        }

        long length = bytes.Length;
        foreach (byte segment in bytes[27..])
        {
            length += segment;
        }

        return bytes.StartsWith("OggS"u8) ? length : Unknown;
    }

    // The header object and the data object. What follows them is only an index.
    private static long AsfObject(ReadOnlySpan<byte> bytes) => bytes.Length < 24 ? NeedsMore
        : bytes is [0x30 or 0x36, 0x26, 0xb2, 0x75, ..] && BinaryPrimitives.ReadInt64LittleEndian(bytes[16..]) is > 0 and var size
        ? size : Unknown;

    // The end code, the pack headers of MPEG-1 and MPEG-2, and packets that state their length.
    private static long MpegPacket(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0, 0, 1, 0xb9] => 4,
        [0, 0, 1, 0xba, < 0x40] => 12,
        [0, 0, 1, 0xba, ..] => bytes.Length < 14 ? NeedsMore : 14 + (bytes[13] & 7),
        [0, 0, 1, > 0xba, var high, var low] => 6 + (high << 8) + low,
        _ => bytes.Length < 6 ? NeedsMore : Unknown,
    };
}
