using System.Diagnostics;
using System.Globalization;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Pipeline;

/// <summary>One line on a terminal, redrawn a few times a second without allocating. Anywhere else, nothing.</summary>
/// <param name="total">The frames to come, where that is known.</param>
internal sealed class Progress(long? total) : IDisposable
{
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(250);

    private readonly bool _visible = Messages.OnTerminal;
    private readonly long _startedAt = Stopwatch.GetTimestamp();
    private readonly byte[] _line = new byte[256];
    private int _length;
    private TimeSpan _nextDraw;
    private (long Frames, long Dropped, long Bad) _counts;

    public void Update(long frames, long dropped = 0, long bad = 0)
    {
        _counts = (frames, dropped, bad);
        if (_visible && Stopwatch.GetElapsedTime(_startedAt) >= _nextDraw)
        {
            Draw(final: false);
        }
    }

    public void Dispose()
    {
        if (_visible && _counts.Frames > 0)
        {
            Draw(final: true);
        }
    }

    private void Draw(bool final)
    {
        var elapsed = Stopwatch.GetElapsedTime(_startedAt);
        _nextDraw = elapsed + RedrawInterval;
        var (frames, dropped, bad) = _counts;
        double rate = frames / elapsed.TotalSeconds;

        _length = 0;
        Add("\rframe "u8, frames);
        if (total is { } all)
        {
            Add(" of "u8, all);
        }

        Add("  "u8, rate, "F1");
        Add(" fps  "u8, dropped);
        Add(" dropped"u8);
        if (bad > 0)
        {
            Add("  "u8, bad);
            Add(" bad"u8);
        }

        bool countsDown = !final && total >= frames && frames > 0;
        long seconds = (long)(countsDown ? Math.Ceiling((total!.Value - frames) / rate) : elapsed.TotalSeconds);
        Add("  "u8, seconds / 60);
        Add(":"u8, seconds % 60, "00");
        Add(countsDown ? " left"u8 : " elapsed"u8);
        Add(final ? "\e[K\n"u8 : "\e[K"u8);
        _ = Posix.WriteAll(Posix.StandardError, _line.AsSpan(0, _length), out _);
    }

    private void Add(ReadOnlySpan<byte> text)
    {
        text.CopyTo(_line.AsSpan(_length));
        _length += text.Length;
    }

    private void Add(ReadOnlySpan<byte> text, double number, string format = "F0")
    {
        Add(text);
        _ = number.TryFormat(_line.AsSpan(_length), out int written, format, CultureInfo.InvariantCulture);
        _length += written;
    }
}
