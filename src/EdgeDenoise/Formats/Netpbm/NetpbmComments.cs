using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Netpbm;

/// <summary>The comment lines of the current picture's header, where raw tools note the exposure and the like.</summary>
internal sealed class NetpbmComments
{
    private const int MostBytes = 4096;

    private readonly byte[] _lines = new byte[MostBytes];
    private int _length;

    /// <summary>Whole lines only.</summary>
    public ReadOnlySpan<byte> Lines => _lines.AsSpan(0, _lines.AsSpan(0, _length).LastIndexOf((byte)'\n') + 1);

    public Extra[] Extras => _length == MostBytes ? [new($"comments of over {MostBytes} bytes")]
        : _length > 0 ? [new("the comments in the header", "pnm", "pam", "pgm", "ppm", "pbm")]
        : [];

    public void Clear() => _length = 0;

    public void Add(byte character)
    {
        if (_length < MostBytes)
        {
            _lines[_length++] = character;
        }
    }
}
