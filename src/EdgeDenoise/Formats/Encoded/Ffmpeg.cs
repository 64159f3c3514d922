using System.Text;
using EdgeDenoise.Files;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>ffmpeg and ffprobe, which do all coding of compressed video as child processes.</summary>
internal static class Ffmpeg
{
    public const string HowToInstall = "Install it: sudo apt install ffmpeg";

    private static readonly TimeSpan TimeToAnswer = TimeSpan.FromSeconds(20);

    // -vsync became -fps_mode in ffmpeg 5.1, whose libavutil is 57.28.
    private static readonly Lazy<bool> HasOldOptions = new(() =>
        Ask("ffmpeg", ["-version"]).Output.Split("libavutil") is [_, .., var rest]
        && rest.Split('.') is [var major, var minor, ..] && Version.TryParse($"{major.Trim()}.{minor.Trim()}", out var version)
        && version < new Version(57, 28));

    public static bool IsInstalled => Programs.Find("ffmpeg") is not null;

    /// <summary>Whether a concat script can give options to its input.</summary>
    public static bool HasScriptOptions => !HasOldOptions.Value;

    /// <summary>The option that says whether frames may be repeated or dropped to keep a rate.</summary>
    public static string FrameRateMode => HasOldOptions.Value ? "-vsync" : "-fps_mode";

    /// <exception cref="FailureException">It is not installed.</exception>
    public static void Require(string purpose, string program = "ffmpeg") => _ = Programs.Find(program)
        ?? throw new FailureException($"{purpose} needs {program}, which is not on PATH. {HowToInstall}");

    /// <summary>
    /// The arguments that open a file of ours. Its name is not among them, so it is never taken for an option or a protocol,
    /// and a playlist in it cannot reach the network.
    /// </summary>
    public static string[] Input(int descriptor) =>
        ["-protocol_whitelist", "file", "-i", $"file:{Posix.PathForChild(descriptor)}"];

    public static ChildProcess<TLog> Start<TLog>(IEnumerable<string> arguments, TLog log, string verbosity = "warning")
        where TLog : FfmpegLog
    {
        Posix.IgnoreWriteSignals();
        string[] common = ["-nostdin", "-hide_banner", "-nostats", "-loglevel", $"level+{verbosity}"];
        return new(Programs.Find("ffmpeg") ?? "ffmpeg", [.. common, .. arguments], log, isHelper: true);
    }

    /// <summary>Runs a program to its end. The failure is null if it succeeded.</summary>
    public static (string Output, string? Failure) Ask(string program, string[] arguments, string fileName = "")
    {
        const int LongestAnswer = 256 * 1024;
        using var child = new ChildProcess<FfmpegLog>(
            Programs.Find(program) ?? program, arguments, new(fileName), isHelper: true);
        child.CloseInput();
        using var output = new InputStream(child.Output, program, CancellationToken.None) { Timeout = TimeToAnswer };
        try
        {
            byte[] answer = new byte[LongestAnswer];
            string text = Encoding.UTF8.GetString(answer, 0, output.Read(answer));
            return (text, child.WaitForExit(TimeToAnswer) == 0 ? null : child.Describe("failed"));
        }
        catch (TimeoutException)
        {
            return ("", child.Describe($"gave no answer in {TimeToAnswer.TotalSeconds} s"));
        }
    }
}
