using System.Text;
using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Netpbm;

/// <summary>The header of a PBM, PGM, PPM or PAM picture. <paramref name="Kind"/> is the digit after the P.</summary>
internal readonly record struct NetpbmHeader(int Kind, long Width, long Height, long Channels, long MaxValue)
{
    // Larger than any limit, and far from overflow. A longer number reads as this one.
    private const long Huge = 999_999_999_999;

    public bool EndsInCarriageReturn { get; private init; }

    /// <summary>What the pictures of one stream have in common.</summary>
    public (int, long, long, long, long) Shape => (Kind, Width, Height, Channels, MaxValue);

    public bool IsPlain => Kind <= 3;

    public bool IsBitmap => Kind is 1 or 4;

    public static bool StartsWithMagic(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', >= (byte)'1' and <= (byte)'7', var next, ..] && (IsSpace(next) || next == '#');

    /// <summary>Reads from the magic number to the first pixel, allocating nothing.</summary>
    public static NetpbmHeader Read(InputStream input, NetpbmComments comments)
    {
        input.ReadByte();
        int kind = input.ReadByte() - '0';
        var header = kind == 7
            ? ReadPam(input, comments)
            : new(kind, Field(input, comments, "width"), Field(input, comments, "height"), kind is 3 or 6 ? 3 : 1, 1);
        header = header.IsBitmap || kind == 7 ? header : header with { MaxValue = Field(input, comments, "maxval") };
        if (header.MaxValue is < 1 or > ushort.MaxValue)
        {
            throw Bad(input, $"its maxval is {header.MaxValue}, not 1 to 65535");
        }

        if (header.Channels is < 1 or > 4)
        {
            throw Bad(input, $"its DEPTH is {header.Channels}, not 1 to 4 (grey or RGB, with or without alpha)");
        }

        // One white space character ends the header. After a comment, that is the comment's line end.
        int last = input.PeekByte() == '#' ? SkipLine(input, comments) : input.ReadByte();
        return IsSpace(last) || last < 0
            ? header with { EndsInCarriageReturn = last == '\r' }
            : throw Bad(input, "no white space follows it");
    }

    /// <summary>Skips white space and comments. Returns the byte that follows, unread, or -1.</summary>
    public static int SkipBlanks(InputStream input, NetpbmComments? comments = null)
    {
        int next;
        while (IsSpace(next = input.PeekByte()) || next == '#')
        {
            _ = next == '#' ? SkipLine(input, comments) : input.ReadByte();
        }

        return next;
    }

    /// <summary>The next decimal number, or -1 if something else comes first.</summary>
    public static long ReadNumber(InputStream input)
    {
        long value = -1;
        for (int next = SkipBlanks(input); next is >= '0' and <= '9'; next = input.PeekByte())
        {
            value = Math.Min((Math.Max(value, 0) * 10) + input.ReadByte() - '0', Huge);
        }

        return value;
    }

    public static bool IsSpace(int character) => character is ' ' or (>= '\t' and <= '\r');

    private static NetpbmHeader ReadPam(InputStream input, NetpbmComments comments)
    {
        var header = new NetpbmHeader(7, -1, -1, -1, -1);
        Span<byte> room = stackalloc byte[16];
        while (true)
        {
            SkipBlanks(input, comments);
            var word = ReadWord(input, room);
            if (word.SequenceEqual("ENDHDR"u8))
            {
                return header is { Width: >= 0, Height: >= 0, Channels: >= 0, MaxValue: >= 0 }
                    ? header
                    : throw Bad(input, "it lacks one of WIDTH, HEIGHT, DEPTH and MAXVAL");
            }

            if (word.SequenceEqual("TUPLTYPE"u8))
            {
                if (input.Peek(5).SequenceEqual(" CMYK"u8))
                {
                    throw Bad(input, "it is CMYK. Convert it to RGB first");
                }

                SkipLine(input);
                continue;
            }

            header = word.SequenceEqual("WIDTH"u8) ? header with { Width = Field(input, comments, "WIDTH") }
                : word.SequenceEqual("HEIGHT"u8) ? header with { Height = Field(input, comments, "HEIGHT") }
                : word.SequenceEqual("DEPTH"u8) ? header with { Channels = Field(input, comments, "DEPTH") }
                : word.SequenceEqual("MAXVAL"u8) ? header with { MaxValue = Field(input, comments, "MAXVAL") }
                : word.IsEmpty ? throw Bad(input, "it ends before ENDHDR")
                : throw Bad(input, $"'{Encoding.Latin1.GetString(word)}' is no PAM field");
        }
    }

    private static Span<byte> ReadWord(InputStream input, Span<byte> room)
    {
        int length = 0;
        for (int next = SkipBlanks(input); next >= 0 && !IsSpace(next) && length < room.Length; next = input.PeekByte())
        {
            room[length++] = (byte)input.ReadByte();
        }

        return room[..length];
    }

    private static long Field(InputStream input, NetpbmComments comments, string name) =>
        SkipBlanks(input, comments) >= 0 && ReadNumber(input) is >= 0 and var value
            ? value
            : throw Bad(input, $"its {name} is missing, or is not a whole number");

    private static int SkipLine(InputStream input, NetpbmComments? comments = null)
    {
        int last;
        while ((last = input.ReadByte()) is not ('\n' or '\r' or -1))
        {
            comments?.Add((byte)last);
        }

        comments?.Add((byte)'\n');
        return last;
    }

    private static InputException Bad(InputStream input, string fault) => new($"{input.Name} has a bad Netpbm header: {fault}.");
}
