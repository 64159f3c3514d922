using System.Buffers.Text;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>The log of an ffmpeg whose filters end with <see cref="Filter"/>, which reports each frame that passes.</summary>
internal class ShownFramesLog(string fileName) : FfmpegLog(fileName)
{
    /// <summary>It speaks at the log level "info".</summary>
    public const string Filter = "showinfo=checksum=0";

    private long _numberingStart;

    /// <summary>The frames that have passed.</summary>
    public long Frames { get; private set; }

    /// <summary>What the first frame came with, as in "1/12800, frame_rate: 25/1".</summary>
    protected string? Link { get; private set; }

    protected override bool HearLine(ReadOnlySpan<byte> line)
    {
        // It comes again whenever the frames change, and their numbers then start afresh.
        if (line.StartsWith("[Parsed_showinfo"u8) && After(line, "config in time_base: "u8) is { } link)
        {
            (Link, _numberingStart) = (Link ?? link, Frames);
        }

        // "n:   0 pts:    512 pts_time:0.04 ... fmt:yuv420p sar:1/1 s:640x480 i:P". The count rules out a file's own text.
        if (Link is not null && Has(line, " pts_time:"u8) && line.IndexOf(" pts:"u8) is > 0 and var at
            && Number(line[(line[..at].LastIndexOf((byte)':') + 1)..]) == Frames - _numberingStart)
        {
            HearFrame(line, Number(line[(at + " pts:".Length)..]), startsAfresh: Frames == _numberingStart);
            Frames++;
            return false;
        }

        return base.HearLine(line);
    }

    /// <param name="ticks">The frame's time, where it has one.</param>
    /// <param name="startsAfresh">Whether it is the first frame, or the first after a change.</param>
    protected virtual void HearFrame(ReadOnlySpan<byte> line, long? ticks, bool startsAfresh)
    {
    }

    private static long? Number(ReadOnlySpan<byte> text) =>
        Utf8Parser.TryParse(text.TrimStart((byte)' '), out long number, out _) ? number : null;
}
