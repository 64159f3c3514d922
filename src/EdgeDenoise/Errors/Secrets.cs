namespace EdgeDenoise;

/// <summary>Keeps the passwords of URLs out of everything that is shown or stored.</summary>
internal static class Secrets
{
    private const string Mask = "***";

    // Some cameras take theirs in the path or the query: rtsp://camera/user=admin&password=1234&channel=1
    private static readonly string[] PasswordKeys = ["password=", "passwd=", "pass=", "pwd="];

    public static string Hide(string text) => string.Join('\n', text.Split('\n').Select(HideInLine));

    private static string HideInLine(string line)
    {
        int start = line.IndexOf("://", StringComparison.Ordinal) + 3;
        if (start < 3)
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
