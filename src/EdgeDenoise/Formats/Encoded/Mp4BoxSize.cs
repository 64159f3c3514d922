using System.Buffers.Binary;

namespace EdgeDenoise.Formats.Encoded;

internal static class Mp4BoxSize
{
    /// <summary>The size that a box's head states, where 0 is the rest of the file. Null if the head is not whole.</summary>
    public static long? Of(ReadOnlySpan<byte> head) => head switch
    {
        // A size of 1 stands for one of 64 bits, after the type.
        [0, 0, 0, 1, ..] => head.Length < 16 ? null : BinaryPrimitives.ReadInt64BigEndian(head[8..]),
        _ => head.Length < 8 ? null : BinaryPrimitives.ReadUInt32BigEndian(head),
    };
}
