using System.Buffers.Binary;
using EdgeDenoise.Files;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>
/// Reads fragmented MP4 as ffmpeg writes it: a header, and then fragments that are each a moof box and an mdat box. The header
/// with any run of whole fragments is a file that plays, so there is no index that a kill could leave unwritten.
/// </summary>
internal sealed class Mp4Fragments(InputStream input)
{
    private const int BoxHeadBytes = 8;

    private readonly byte[] _chunk = new byte[64 * 1024];
    private byte[] _boxes = new byte[16 * 1024];
    private int _boxBytes;
    private long _dataBytes;

    /// <summary>The boxes that were read last. They may be changed before they are copied.</summary>
    public Span<byte> Boxes => _boxes.AsSpan(0, _boxBytes);

    /// <summary>The length of the fragment in hand.</summary>
    public long Bytes => _boxBytes + _dataBytes;

    /// <summary>The content of the first box at a path such as "moovtraktkhd". Empty if there is none.</summary>
    public static Span<byte> Find(Span<byte> boxes, ReadOnlySpan<byte> path)
    {
        for (int size; boxes.Length >= BoxHeadBytes && (size = (int)SizeOf(boxes)) >= BoxHeadBytes; boxes = boxes[size..])
        {
            if (boxes[4..].StartsWith(path[..4]))
            {
                return path.Length == 4 ? boxes[BoxHeadBytes..size] : Find(boxes[BoxHeadBytes..size], path[4..]);
            }
        }

        return [];
    }

    /// <summary>How much of a file is its header and whole fragments. 0 if there is no whole fragment.</summary>
    public static long WholeLength(SafeFileHandle file)
    {
        Span<byte> head = stackalloc byte[BoxHeadBytes];
        long whole = 0, length = RandomAccess.GetLength(file);
        for (long at = 0; RandomAccess.Read(file, head, at) == BoxHeadBytes && SizeOf(head) >= BoxHeadBytes;)
        {
            at += SizeOf(head);
            whole = at <= length && head.EndsWith("mdat"u8) ? at : whole;
        }

        return whole;
    }

    /// <summary>Reads as far as the end of the moov box. False if ffmpeg ends first.</summary>
    public bool TryReadHeader() => TryReadThrough("moov"u8);

    /// <summary>Reads up to the next fragment's data. At the end it is false, and <see cref="Boxes"/> has any trailer.</summary>
    public bool TryReadFragment() => TryReadThrough("mdat"u8);

    /// <summary>Writes the fragment in hand. False if ffmpeg ends within it.</summary>
    public bool TryCopyFragment(OutputFile file)
    {
        file.Write(Boxes);
        for (int count; _dataBytes > 0; _dataBytes -= count)
        {
            if ((count = input.Read(_chunk.AsSpan(0, (int)Math.Min(_dataBytes, _chunk.Length)))) == 0)
            {
                return false;
            }

            file.Write(_chunk.AsSpan(0, count));
        }

        return true;
    }

    private static long SizeOf(ReadOnlySpan<byte> box) => BinaryPrimitives.ReadUInt32BigEndian(box);

    private bool TryReadThrough(ReadOnlySpan<byte> lastType)
    {
        const int LargestBox = 16 << 20;
        (_boxBytes, _dataBytes) = (0, 0);
        for (bool isLast = false; !isLast;)
        {
            var head = input.Peek(BoxHeadBytes);
            if (head.Length < BoxHeadBytes)
            {
                return false;
            }

            long size = SizeOf(head), kept = head.EndsWith("mdat"u8) ? BoxHeadBytes : size;
            if (size < BoxHeadBytes || kept > LargestBox)
            {
                throw new OutputException("ffmpeg wrote something that is not MP4.");
            }

            isLast = head.EndsWith(lastType);
            Array.Resize(ref _boxes, Math.Max(_boxes.Length, _boxBytes + (int)kept));
            if (input.Read(_boxes.AsSpan(_boxBytes, (int)kept)) < kept)
            {
                return false;
            }

            (_boxBytes, _dataBytes) = (_boxBytes + (int)kept, size - kept);
        }

        return true;
    }
}
