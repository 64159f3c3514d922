namespace EdgeDenoise;

/// <summary>Keeps the passwords of URLs out of everything that is shown or stored.</summary>
internal static class Secrets
{
    private const string Mask = "***";

    // Some cameras take theirs in the path or the query: rtsp://camera/user=admin&password=1234&channel=1
    private static readonly string[] PasswordKeys = ["password=", "passwd=", "pass=", "pwd="];

    // The others are slips of the hand, and a password follows them all the same.
    private static readonly string[] UrlMarks = ["://", "rtsp:", "rtsps:", "rtsp//", "rtsps//"];

    /// <summary>Whether there is a URL in it, or a mistyped one.</summary>
    public static bool HasUrl(string text) => AfterScheme(text) is not null;

    public static string Hide(string text) => string.Join('\n', text.Split('\n').Select(HideInLine));

    private static int? AfterScheme(string text) => UrlMarks.Min(
        mark => text.IndexOf(mark, StringComparison.OrdinalIgnoreCase) is >= 0 and var at ? at + mark.Length : (int?)null);

    private static string HideInLine(string line)
    {
        if (AfterScheme(line) is not { } start)
        {
            return line;
        }

        // The last @ of the line, because a password that was not percent-encoded can hold anything.
        int colon = line.IndexOf(':', start), at = line.LastIndexOf('@');
        line = colon >= 0 && colon < at ? line[..(colon + 1)] + Mask + line[at..] : line;
        foreach (string key in PasswordKeys)
        {
            for (int next = start; (next = line.IndexOf(key, next, StringComparison.OrdinalIgnoreCase)) >= 0;)
            {
                next += key.Length;
                int length = line.AsSpan(next).IndexOfAny('&', ' ');
                line = line[..next] + Mask + (length < 0 ? "" : line[(next + length)..]);
            }
        }

        return line;
    }
}
