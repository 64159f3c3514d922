namespace EdgeDenoise.Preview;

internal sealed record HttpRequest(
    string Method, string Path, IReadOnlyDictionary<string, string> Query, IReadOnlyDictionary<string, string> Headers)
{
    /// <summary>Reads a request line and its headers. Null when they are not HTTP.</summary>
    public static HttpRequest? Parse(string head)
    {
        string[] lines = head.Split("\r\n");
        if (lines[0].Split(' ') is not [var method, var target, "HTTP/1.0" or "HTTP/1.1"])
        {
            return null;
        }

        string[] parts = target.Split('?', 2);
        var query = Pairs(parts.Skip(1).SelectMany(text => text.Split('&')), '=', Uri.UnescapeDataString);
        return new(method, parts[0], query, Pairs(lines.Skip(1), ':', value => value.Trim()));
    }

    private static Dictionary<string, string> Pairs(IEnumerable<string> items, char separator, Func<string, string> decode)
    {
        var pairs = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string item in items)
        {
            if (item.Split(separator, 2) is [var name, var value])
            {
                pairs[name] = decode(value);
            }
        }

        return pairs;
    }
}
