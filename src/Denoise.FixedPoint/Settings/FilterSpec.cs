using System.Buffers;
using System.Text;

namespace Denoise.FixedPoint;

/// <summary>
/// The text form of a chain: <c>name:key=value:key=value,name</c>. A backslash makes a following , : or \ plain. A file's path
/// needs none, unless what follows its comma or colon reads as a filter or a parameter.
/// </summary>
internal sealed class FilterSpec
{
    // What people write in place of our commas and colons.
    private static readonly SearchValues<char> OtherSeparators = SearchValues.Create(" ;|+=(");

    private readonly IReadOnlyList<FilterDefinition> _filters;
    private readonly Func<string, string>? _readFile;
    private readonly List<Piece> _pieces;
    private int _next;

    private FilterSpec(string spec, IReadOnlyList<FilterDefinition> filters, Func<string, string>? readFile) =>
        (_pieces, _filters, _readFile) = (Split(spec), filters, readFile);

    /// <exception cref="FormatException">The message names the mistake.</exception>
    public static List<Settings> Parse(string spec, IReadOnlyList<FilterDefinition> filters, Func<string, string>? readFile)
    {
        var reader = new FilterSpec(spec, filters, readFile);
        List<Settings> links = [];
        while (reader._next < reader._pieces.Count)
        {
            links.Add(reader.ReadFilter());
        }

        return links;
    }

    /// <exception cref="FormatException">There is no such filter. The message offers the nearest, and lists them all.</exception>
    public static FilterDefinition Find(IReadOnlyList<FilterDefinition> filters, string name)
    {
        var names = filters.Select(filter => filter.Name);
        return Named(filters, name) ?? throw new FormatException(
            (name.Length == 0 ? "A filter's name is missing." : $"Unknown filter '{name}'.{Names.Suggestion(names, name)}")
            + $" The filters are {string.Join(", ", names)}.");
    }

    public static string Escape(string text) => string.Concat(text.Select(c => IsSpecial(c) ? $"\\{c}" : $"{c}"));

    private static bool IsSpecial(char c) => c is ',' or ':' or '\\';

    private static FilterDefinition? Named(IReadOnlyList<FilterDefinition> filters, string name) =>
        filters.FirstOrDefault(filter => filter.Name == name) ?? filters.FirstOrDefault(filter => Names.Match(filter.Name, name));

    private static List<Piece> Split(string spec)
    {
        List<Piece> pieces = [];
        var text = new StringBuilder();
        char separator = ',';
        for (int i = 0; i <= spec.Length; i++)
        {
            char c = i < spec.Length ? spec[i] : ',';
            if (c is not (',' or ':'))
            {
                text.Append(c == '\\' && i + 1 < spec.Length && IsSpecial(spec[i + 1]) ? spec[++i] : c);
                continue;
            }

            pieces.Add(new Piece(separator, text.ToString()));
            text.Clear();
            separator = c;
        }

        return pieces;
    }

    private Settings ReadFilter()
    {
        string name = _pieces[_next].Text.Trim();
        var definition = Named(_filters, name)
            ?? (WrongPunctuation(name) is { } advice ? throw new FormatException(advice) : Find(_filters, name));
        List<(string, string, object?)> given = [];
        for (_next++; _next < _pieces.Count && _pieces[_next].Separator == ':';)
        {
            string part = _pieces[_next++].Text;
            if (part.Split('=', 2) is not [var key, var text])
            {
                throw new FormatException($"{definition.Name}: '{part}' is not name=value. It takes {definition.Usage}."
                    + (Named(_filters, part) is null ? "" : " A comma, not a colon, goes between two filters."));
            }

            given.Add(_readFile is not null && definition.ParameterCalled(key) is { IsFile: true } file
                ? ReadPath(definition, file, text)
                : (key.Trim(), text.Trim(), null));
        }

        return new Settings(definition, given, _readFile);
    }

    /// <summary>Why a word stands where a filter's name should, if the cause is the punctuation.</summary>
    private string? WrongPunctuation(string word)
    {
        string before = _next > 0 ? _pieces[_next - 1].Text.Trim() : "";
        if (before is [.., >= '0' and <= '9'] && before.Contains('=') && word.Length > 0 && word.All(char.IsAsciiDigit))
        {
            return $"'{before},{word}' has a decimal comma, but a comma starts the next filter. Write {before}.{word}.";
        }

        int end = word.AsSpan().IndexOfAny(OtherSeparators);
        var first = end > 0 ? Named(_filters, word[..end]) : null;
        var previous = _pieces.Take(_next).LastOrDefault(piece => piece.Separator == ',') is { Text: { } text }
            ? Named(_filters, text)
            : null;
        if (previous is not null && word.Split('=', 2) is [var key, _]
            && (first is null || previous.ParameterCalled(key) is not null))
        {
            return $"'{word}' is a parameter, but a comma starts the next filter. Put a colon before it: {before}:{word}.";
        }

        return first is null ? null
            : $"'{word}' is not one filter. A colon goes before each parameter, and a comma between filters, "
                + $"as in 'hot-pixels:k=5:sigma=3,grain'. {first.Name} takes {first.Usage}.";
    }

    /// <summary>A path runs on over commas and colons, as far as the next filter or parameter.</summary>
    private (string, string, object?) ReadPath(FilterDefinition definition, Parameter parameter, string start)
    {
        int end = _pieces.FindIndex(_next, piece => piece.Separator == ','
            ? Named(_filters, piece.Text) is not null
            : piece.Text.Split('=', 2) is [var key, _] && definition.ParameterCalled(key) is not null);
        end = end < 0 ? _pieces.Count : end;
        string path = (start + string.Concat(_pieces[_next..end].Select(piece => $"{piece.Separator}{piece.Text}"))).Trim();
        string? contents;
        try
        {
            contents = _readFile!(path);
        }
        catch (Exception) when (end > _next)
        {
            // If the short path is a file, then what follows it is a misspelt filter or parameter, and is reported as that.
            if (!CanRead(start.Trim()))
            {
                throw;
            }

            return (parameter.Name, start.Trim(), null);
        }

        _next = end;
        return (parameter.Name, path, contents is null ? null : parameter.Read(contents));
    }

    // The caller's reader may throw anything.
    private bool CanRead(string path)
    {
        try
        {
            return _readFile!(path) is not null;
        }
        catch (Exception)
        {
            return false;
        }
    }

    /// <summary>The text from one comma or colon to the next.</summary>
    private sealed record Piece(char Separator, string Text);
}
