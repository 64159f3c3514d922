using System.Globalization;
using System.Text;
using System.Text.Json;

namespace EdgeDenoise.Rig.Settings;

/// <summary>A JSON value that remembers its key and line, so that every mistake can name both.</summary>
internal sealed class JsonEntry
{
    private readonly List<JsonEntry> _children = [];
    private readonly JsonTokenType _kind;
    private readonly string _text = "";
    private readonly string _name = "";
    private readonly string _key;
    private readonly int _line;

    private JsonEntry(ref Utf8JsonReader reader, byte[] json, string parentKey, ref string lastKey)
    {
        _line = json.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n') + 1;
        _key = parentKey;
        if (reader.TokenType == JsonTokenType.PropertyName)
        {
            _name = Unescape(ref reader);
            lastKey = _key = parentKey == "" ? _name : $"{parentKey}.{_name}";
            reader.Read();
        }

        _kind = reader.TokenType;
        if (_kind is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            _text = _kind == JsonTokenType.String ? Unescape(ref reader) : Encoding.UTF8.GetString(reader.ValueSpan);
            return;
        }

        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            _children.Add(new JsonEntry(ref reader, json, _key, ref lastKey));
        }
    }

    /// <summary>The value of a key, or null where it is absent or null.</summary>
    public JsonEntry? this[string name] => _children.Find(child => child._name == name && child._kind != JsonTokenType.Null);

    /// <summary>Reads JSON that may have comments and trailing commas.</summary>
    /// <exception cref="FormatException">It is not JSON. The message starts with the line.</exception>
    public static JsonEntry Parse(string text)
    {
        byte[] json = Encoding.UTF8.GetBytes(text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'));
        var reader = new Utf8JsonReader(json, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        string lastKey = "";
        try
        {
            reader.Read();
            var root = new JsonEntry(ref reader, json, "", ref lastKey);
            reader.Read(); // Fails on anything after the closing brace.
            return root;
        }
        catch (JsonException error)
        {
            throw new FormatException(
                $"line {error.LineNumber + 1}{(lastKey == "" ? "" : $", after {lastKey}")}: This is not valid JSON at column " +
                $"{error.BytePositionInLine + 1}. Look there for a missing comma, bracket or straight double quote.");
        }
    }

    /// <summary>Checks that this is an object, and that it has no key twice and none but these.</summary>
    public JsonEntry WithKeys(params string[] known)
    {
        Expect(_kind == JsonTokenType.StartObject, "keys in { }");
        foreach (var child in _children)
        {
            if (!known.Contains(child._name))
            {
                throw child.Mistake($"Unknown key. The keys here are {string.Join(", ", known)}.");
            }

            if (_children.Find(other => other._name == child._name) is { } first && first != child)
            {
                throw child.Mistake($"This key is already on line {first._line}. Remove one of the two.");
            }
        }

        return this;
    }

    public JsonEntry Required(string name, string example) =>
        this[name] ?? throw Mistake($"The key {name} is missing. Add \"{name}\": {example}.");

    public string Text()
    {
        Expect(_kind is JsonTokenType.String or JsonTokenType.Number && !string.IsNullOrWhiteSpace(_text), "some text");
        if (_kind == JsonTokenType.Number)
        {
            // Programs that write JSON use exponents, which the command line's parsers do not read.
            return _text.AsSpan().ContainsAny('e', 'E')
                ? double.Parse(_text, CultureInfo.InvariantCulture).ToString("0.##########", CultureInfo.InvariantCulture)
                : _text;
        }

        return _text.Any(letter => letter == '\uFFFD' || char.IsControl(letter))
            ? throw Mistake("The text has a character that cannot be used. Save the file as UTF-8.")
            : _text.Trim();
    }

    /// <summary>The text as a parser reads it. Its complaint gains the key and the line.</summary>
    public T Parsed<T>(Func<string, T> parse)
    {
        string text = Text();
        try
        {
            return parse(text);
        }
        catch (Exception error) when (error is FormatException or UsageException or FailureException)
        {
            throw Mistake(error.Message);
        }
    }

    public string[] Texts()
    {
        Expect(_kind == JsonTokenType.StartArray, "a list in [ ]");
        return [.. _children.Select(child => child.Text())];
    }

    /// <summary>The items of a list, or else this one value.</summary>
    public JsonEntry[] OneOrMore() => _kind == JsonTokenType.StartArray ? [.. _children] : [this];

    public bool Flag()
    {
        Expect(_kind is JsonTokenType.True or JsonTokenType.False, "true or false");
        return _kind == JsonTokenType.True;
    }

    public double Number(double least, double most) => Number(least, most, whole: false);

    public int Integer(int least, int most) => (int)Number(least, most, whole: true);

    public FormatException Mistake(string message) => new($"line {_line}{(_key == "" ? "" : $", {_key}")}: {message}");

    private static string Unescape(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            return "\uFFFD"; // Half of a surrogate pair.
        }
    }

    private double Number(double least, double most, bool whole)
    {
        double value = _kind == JsonTokenType.Number ? double.Parse(_text, CultureInfo.InvariantCulture) : double.NaN;
        Expect(
            value >= least && value <= most && (!whole || double.IsInteger(value)),
            $"a {(whole ? "whole " : "")}number from {least} to {most}");
        return value;
    }

    private void Expect(bool holds, string expected)
    {
        if (!holds)
        {
            throw Mistake($"Expected {expected}, not " + _kind switch
            {
                JsonTokenType.StartObject => "keys in { }.",
                JsonTokenType.StartArray => "a list.",
                JsonTokenType.String => $"the text \"{_text}\".",
                _ => $"{_text}.",
            });
        }
    }
}
