using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Mjpeg;

/// <summary>
/// Cuts a stream into JPEG pictures by following their markers, so that a thumbnail within one is not taken for the next. It
/// never waits for a byte beyond a picture's end.
/// </summary>
internal sealed class JpegSplitter(InputStream input)
{
    private const byte Marker = 0xff, StartOfImage = 0xd8, EndOfImage = 0xd9;
    private const int MostGapBytes = 4096;

    private byte[] _bytes = new byte[1 << 16];
    private int _length;

    /// <summary>What the last call read.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, _length);

    /// <summary>The most that one picture may have.</summary>
    public int MostBytes { get; set; } = Limits.HeldFrameBytes;

    public bool IsAtPicture => input.Peek(3) is [Marker, StartOfImage, Marker];

    /// <summary>Whether a byte is one that writers put between pictures: padding, or a line of HTTP.</summary>
    public static bool IsFiller(int next) => next is 0 or Marker or '\t' or '\r' or '\n' or (>= ' ' and <= '~');

    /// <summary>Reads the picture that starts here. False if it breaks off, at the input's end or at another's start.</summary>
    public bool ReadPicture()
    {
        _length = 0;
        Take(2);
        while (input.PeekAvailable() is { IsEmpty: false } available)
        {
            if (available.IndexOf(Marker) is not 0 and var plain)
            {
                Take(plain < 0 ? available.Length : plain);
                continue;
            }

            switch (input.Peek(2))
            {
                case [_, StartOfImage]:
                    return false;
                case [_, EndOfImage]:
                    Take(2);
                    return true;
                case [_, >= 0xc0 and < Marker and not (>= 0xd0 and <= 0xd7)]:
                    Take(4);
                    Take(((_bytes[_length - 2] << 8) | _bytes[_length - 1]) - 2);
                    break;
                default:
                    Take(1);
                    break;
            }
        }

        return false;
    }

    /// <summary>Reads a little filler, and stops at anything else.</summary>
    public void ReadGap()
    {
        for (_length = 0; _length < MostGapBytes && IsFiller(input.PeekByte()) && !(input.PeekByte() == Marker && IsAtPicture);)
        {
            Take(1);
        }
    }

    /// <summary>Reads on to the end, after what <see cref="ReadGap"/> read.</summary>
    public void ReadRest()
    {
        while (input.PeekAvailable() is { IsEmpty: false } available)
        {
            Take(available.Length);
        }
    }

    private void Take(int count)
    {
        if (_length + count > MostBytes)
        {
            throw new InputException($"{input.Name} has a JPEG picture or trailer past the limit of {MostBytes >> 20} MiB.");
        }

        if (_length + count > _bytes.Length)
        {
            Array.Resize(ref _bytes, (int)Math.Min(2L * (_length + count), MostBytes));
        }

        _length += input.Read(_bytes.AsSpan(_length, Math.Max(count, 0)));
    }
}
