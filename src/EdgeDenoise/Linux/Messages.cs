using System.Text;
using EdgeDenoise.Linux;

namespace EdgeDenoise;

/// <summary>Lines for the user. They go to standard error, because standard output carries data.</summary>
internal static class Messages
{
    /// <summary>Whether a person is watching standard error.</summary>
    public static bool OnTerminal { get; } = Posix.IsTerminal(Posix.StandardError);

    public static void Error(string message) => Note(message);

    public static void Note(string message) => Write($"edgedenoise: {message}");

    public static void Warning(string message) => Write($"edgedenoise: warning: {message}");

    private static void Write(string text)
    {
        // Messages quote file names and headers, which must not drive the terminal.
        string printable = string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));
        string eraseProgress = OnTerminal ? "\r\e[K" : "";
        _ = Posix.WriteAll(Posix.StandardError, Encoding.UTF8.GetBytes($"{eraseProgress}{printable}\n"), out _);
    }
}
