using System.Text;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Y4m;

/// <summary>
/// Y4M has one rate and no timestamps, so a recording with dropped frames would play too fast. This measures the rate at which
/// frames were really written, and corrects the header in place.
/// </summary>
internal sealed class Y4mRate(FrameClock clock, Ratio stated)
{
    // A smaller error cannot be seen, and a shorter recording cannot be measured.
    private const double Tolerance = 0.05, LeastSeconds = 1;

    private TimeSpan _first, _last;
    private long _frames;

    /// <summary>The ratio nearest to a rate that can be written in so many characters, with leading zeros if need be.</summary>
    public static string Fitted(double rate, int length)
    {
        const int MostDigits = 4;
        var candidates =
            from digits in Enumerable.Range(1, Math.Min(length - 2, MostDigits))
            from bottom in Enumerable.Range(1, (int)Math.Pow(10, digits) - 1)
            select (Top: (long)Math.Clamp(Math.Round(rate * bottom), 1, Math.Pow(10, length - 1 - digits) - 1), Bottom: bottom);
        var best = candidates.MinBy(ratio => Math.Abs(Math.Log(ratio.Top / (rate * ratio.Bottom))));
        return $"{best.Top}:{best.Bottom}".PadLeft(length, '0');
    }

    public void CountFrame() => (_first, _last) = (_frames++ == 0 ? clock.Time : _first, clock.Time);

    /// <param name="descriptor">The file, or null for a pipe, which can only be warned of.</param>
    public void Correct(int? descriptor, ReadOnlySpan<byte> header)
    {
        double seconds = (_last - _first).TotalSeconds, rate = (_frames - 1) / seconds;
        if (seconds < LeastSeconds || Math.Abs((rate / stated.Value) - 1) < Tolerance)
        {
            return;
        }

        if (descriptor is not { } file)
        {
            Messages.Warning($"Frames were written at {rate:0.##} a second, but their Y4M header says {stated.Value:0.##}. "
                + "Ask for a lower --framerate, or write mkv or mp4, which keep each frame's time.");
            return;
        }

        _ = Posix.Seek(file, header.IndexOf(" F"u8) + 2, SeekOrigin.Begin);
        _ = Posix.WriteAll(file, Encoding.ASCII.GetBytes(Fitted(rate, stated.ToString().Length)), out _);
    }
}
