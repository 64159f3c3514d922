namespace Denoise.FixedPoint;

/// <summary>Matches the names that people type with those that we know.</summary>
internal static class Names
{
    /// <summary>Whether two names are the same but for case, the marks between words, and the spelling of "centre".</summary>
    public static bool Match(string known, string typed) =>
        known.Equals(typed, StringComparison.OrdinalIgnoreCase) || Plain(known) == Plain(typed);

    /// <summary>The known name that a few slips of the finger turn into the typed one, or null.</summary>
    public static string? Nearest(IEnumerable<string> known, string typed)
    {
        const int LongestCompared = 64;
        string wanted = Plain(typed);
        int fewest = Math.Min(wanted.Length / 3, 3) + 1;
        string? nearest = null;
        foreach (string name in wanted.Length <= LongestCompared ? known : [])
        {
            int slips = Slips(Plain(name), wanted);
            (nearest, fewest) = slips < fewest ? (name, slips) : (nearest, fewest);
        }

        return nearest;
    }

    /// <summary>A sentence that offers the nearest name, with a space before it, or nothing.</summary>
    public static string Suggestion(IEnumerable<string> known, string typed) =>
        Nearest(known, typed) is { } name ? $" Did you mean '{name}'?" : "";

    // Word processors turn hyphens into U+2010 to U+2015. A spec from a file may start with a byte-order mark.
    private static string Plain(string name) =>
        string.Concat(name.Where(c => !char.IsWhiteSpace(c)
                && c is not ('-' or '_' or '\uFEFF' or (>= '\u2010' and <= '\u2015'))))
            .ToLowerInvariant().Replace("centre", "center", StringComparison.Ordinal);

    // The edit distance, in which two swapped neighbours count as one slip.
    private static int Slips(string a, string b)
    {
        int[] older = new int[b.Length + 1], above = new int[b.Length + 1], row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            (older, above, row) = (above, row, older);
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(above[j], row[j - 1]) + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }
        }

        return row[^1];
    }
}
