using System.Text;
using EdgeDenoise.Linux;

namespace EdgeDenoise;

/// <summary>Lines for the user. They go to standard error, because standard output carries data.</summary>
internal static class Messages
{
    private static readonly HashSet<string> Said = [];

    /// <summary>Whether a person is watching standard error.</summary>
    public static bool OnTerminal { get; } = Posix.IsTerminal(Posix.StandardError);

    public static void Error(string message) => Note(message);

    public static void Note(string message) => Write($"edgedenoise: {Secrets.Hide(message)}");

    public static void Warning(string message) => Note($"warning: {message}");

    /// <summary>For what would otherwise be said for each file of a folder, or each time that a rig reopens its camera.</summary>
    public static void WarnOnce(string message) => NoteOnce($"warning: {message}");

    /// <inheritdoc cref="WarnOnce"/>
    public static void NoteOnce(string message)
    {
        lock (Said)
        {
            if (Said.Add(message))
            {
                Note(message);
            }
        }
    }

    private static void Write(string text)
    {
        // Messages quote file names and headers, which must not drive the terminal.
        string printable = string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));
        string eraseProgress = OnTerminal ? "\r\e[K" : "";
        _ = Posix.WriteAll(Posix.StandardError, Encoding.UTF8.GetBytes($"{eraseProgress}{printable}\n"), out _);
    }
}
