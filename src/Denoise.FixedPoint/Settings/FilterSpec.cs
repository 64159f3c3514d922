using System.Text;

namespace Denoise.FixedPoint;

/// <summary>
/// The text form of a chain: <c>name:key=value:key=value,name</c>. A backslash makes a following , : or \ plain.
/// </summary>
internal static class FilterSpec
{
    public static Settings[] Parse(string spec, Func<string, FilterDefinition> find, Func<string, string>? readFile) =>
        [.. Split(spec).Select(parts => ParseOne(find(parts[0].Trim()), parts, readFile))];

    public static string Escape(string text) => string.Concat(text.Select(c => IsSpecial(c) ? $"\\{c}" : $"{c}"));

    private static bool IsSpecial(char c) => c is ',' or ':' or '\\';

    private static Settings ParseOne(FilterDefinition definition, List<string> parts, Func<string, string>? readFile)
    {
        return new Settings(definition, parts.Skip(1).Select(Assignment), readFile);

        (string, string, object?) Assignment(string part) =>
            part.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var text]
                ? (name, text, null)
                : throw new FormatException($"{definition.Name}: '{part}' is not name=value. It takes {definition.Usage}.");
    }

    private static IEnumerable<List<string>> Split(string spec)
    {
        List<string> parts = [];
        var part = new StringBuilder();
        for (int i = 0; i <= spec.Length; i++)
        {
            char c = i < spec.Length ? spec[i] : ',';
            if (c is not (',' or ':'))
            {
                part.Append(c == '\\' && i + 1 < spec.Length && IsSpecial(spec[i + 1]) ? spec[++i] : c);
                continue;
            }

            parts.Add(part.ToString());
            part.Clear();
            if (c == ',')
            {
                yield return parts;
                parts = [];
            }
        }
    }
}
