using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Dng;

/// <summary>Copies a file from start to end, with some of its bytes replaced.</summary>
internal sealed class Splicer(SeekableFile original, Action<ReadOnlySpan<byte>> write)
{
    private readonly PriorityQueue<byte[], long> _later = new();
    private long _position;

    /// <summary>Holds a replacement until the copy reaches it.</summary>
    public void Hold(long offset, byte[] bytes) => _later.Enqueue(bytes, offset);

    /// <summary>Copies as far as a replacement, and writes that. Calls must come in the order of the file.</summary>
    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        while (_later.TryPeek(out _, out long next) && next <= offset)
        {
            Put(next, _later.Dequeue());
        }

        Put(offset, bytes);
    }

    /// <summary>Copies the rest. The copy may be shorter than the original, or longer by what is held.</summary>
    public void Finish(long length) => Write(length, []);

    // Only in a damaged file do replacements overlap. The first then wins.
    private void Put(long offset, ReadOnlySpan<byte> bytes)
    {
        original.CopyTo(write, _position, offset);
        _position = Math.Max(_position, offset);
        bytes = bytes[(int)Math.Min(_position - offset, bytes.Length)..];
        write(bytes);
        _position += bytes.Length;
    }
}
