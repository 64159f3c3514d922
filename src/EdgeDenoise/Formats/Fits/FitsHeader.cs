using System.Globalization;
using System.Text;
using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Fits;

/// <summary>The header of one HDU: cards of 80 characters, in blocks of 2880 bytes, up to the card END.</summary>
internal sealed class FitsHeader
{
    public const int BlockBytes = 2880;

    private const int CardBytes = 80, KeywordBytes = 8, MostBlocks = 1000, MostAxes = 16;

    private readonly List<string> _cards = [];
    private readonly string _name;

    /// <summary>An empty header.</summary>
    public FitsHeader(string name) => _name = name;

    public long Start { get; private init; }

    /// <summary>Where the data starts.</summary>
    public long End { get; private set; }

    /// <summary>The length of each axis, the fastest first.</summary>
    public long[] Axes =>
        [.. Enumerable.Range(1, (int)Whole("NAXIS", 0, MostAxes)).Select(i => Whole($"NAXIS{i}", 0, int.MaxValue))];

    public static long Padding(long length) => (BlockBytes - (length % BlockBytes)) % BlockBytes;

    /// <exception cref="InputException">It has no end.</exception>
    public static FitsHeader Read(SeekableFile file, long start)
    {
        var header = new FitsHeader(file.Name) { Start = start, End = start };
        byte[] block = new byte[BlockBytes];
        while (header.End - start < MostBlocks * BlockBytes)
        {
            file.Read(header.End, block);
            header.End += BlockBytes;
            for (int at = 0; at < BlockBytes; at += CardBytes)
            {
                string card = Encoding.Latin1.GetString(block, at, CardBytes);
                if (Has(card, "END"))
                {
                    return header;
                }

                header._cards.Add(card);
            }
        }

        throw header.Bad($"it has no END among its first {MostBlocks * BlockBytes / CardBytes:N0} cards");
    }

    /// <summary>A keyword's value without quotes or comment, or null.</summary>
    public string? Text(string keyword)
    {
        string? value = _cards.Find(card => card[KeywordBytes] == '=' && Has(card, keyword))?[(KeywordBytes + 1)..].Trim();
        return value is ['\'', ..] ? value.Split('\'')[1].Trim() : value?.Split('/')[0].Trim();
    }

    /// <summary>Null where the keyword is missing or has no value.</summary>
    public double? Number(string keyword) => Text(keyword) is not { Length: > 0 } text ? null
        : double.TryParse(text.ToUpperInvariant().Replace('D', 'E'), CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number) ? number
        : throw Bad($"{keyword} is '{text}', not a number");

    public long Whole(string keyword, long least, long most, long? byDefault = null) =>
        (Number(keyword) ?? byDefault) is not { } number ? throw Bad($"it has no {keyword}")
        : number >= least && number <= most && double.IsInteger(number) ? (long)number
        : throw Bad($"{keyword} is {Text(keyword)}, not a whole number from {least} to {most}");

    public InputException Bad(string fault) => new($"{_name} has a bad FITS header: {fault}.");

    public FitsHeader Copy()
    {
        var copy = new FitsHeader(_name);
        copy._cards.AddRange(_cards);
        return copy;
    }

    /// <summary>Adds a card, or replaces the keyword's. The value is as FITS writes it: a text has its quotes.</summary>
    public void Set(string keyword, string value)
    {
        string card = $"{keyword,-KeywordBytes}= {(value[0] == '\'' ? value : value.PadLeft(20))}".PadRight(CardBytes);
        int index = _cards.FindIndex(known => Has(known, keyword));
        if (index < 0)
        {
            _cards.Add(card);
        }
        else
        {
            _cards[index] = card;
        }
    }

    public void Remove(string keyword) => _cards.RemoveAll(card => Has(card, keyword));

    /// <summary>Adds HISTORY cards. FITS allows only printable ASCII in them.</summary>
    public void AddHistory(string text) => _cards.AddRange(text.Select(c => c is >= ' ' and <= '~' ? c : '?')
        .Chunk(CardBytes - KeywordBytes).Select(part => $"HISTORY {new string(part)}".PadRight(CardBytes)));

    public byte[] ToBytes()
    {
        string text = string.Concat(_cards) + "END";
        return Encoding.Latin1.GetBytes(text.PadRight(text.Length + (int)Padding(text.Length)));
    }

    private static bool Has(string card, string keyword) => card.AsSpan(0, KeywordBytes).TrimEnd(' ').SequenceEqual(keyword);
}
