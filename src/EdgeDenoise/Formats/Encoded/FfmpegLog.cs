using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>What ffmpeg complains of. Each of its lines carries its severity, as in "[mp4 @ 0x55d0] [error] ...".</summary>
/// <param name="fileName">What the user calls the file that ffmpeg knows only by our descriptor.</param>
internal class FfmpegLog(string fileName) : ChildLog
{
    public bool HasErrors { get; private set; }

    /// <summary>An input is cut off. ffmpeg says so, and still exits with 0.</summary>
    public bool MissedTheEnd { get; private set; }

    /// <summary>The end of the output could not be written. ffmpeg may exit with 0 after that too.</summary>
    public bool LostTheEnd { get; private set; }

    protected static bool Has(ReadOnlySpan<byte> line, ReadOnlySpan<byte> text) => line.IndexOf(text) >= 0;

    protected override bool HearLine(ReadOnlySpan<byte> line)
    {
        bool isError = Has(line, "[error] "u8) || Has(line, "[fatal] "u8);
        HasErrors |= isError || Has(line, "corrupt input packet"u8) || Has(line, "corrupt decoded frame"u8);
        MissedTheEnd |= isError && (Has(line, "partial file"u8) || Has(line, "ended prematurely"u8));
        LostTheEnd |= isError && (Has(line, "Error writing trailer"u8) || Has(line, "Error closing file"u8));
        return !Has(line, "[info] "u8) && !Has(line, "thread_queue_size"u8);
    }

    protected override string Tidy(string line)
    {
        // Addresses and descriptors differ from run to run, and tell the user nothing.
        string words = line.Split(["[error] ", "[fatal] ", "[warning] "], 2, StringSplitOptions.None)[^1];
        return Secrets.Hide(words.Split($"file:/proc/{Environment.ProcessId}/fd/", 2) is [var before, var after]
            ? before + fileName + after.TrimStart("0123456789".ToCharArray())
            : words);
    }
}
