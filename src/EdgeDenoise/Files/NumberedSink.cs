using System.Globalization;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Files;

/// <summary>A file for each frame, numbered from 1 as ffmpeg numbers them: frame-%05d.png.</summary>
internal sealed class NumberedSink(string pattern, FrameLayout layout, Func<string, FrameSink> openFile) : FrameSink(layout)
{
    private FrameSink? _current;
    private long _written;

    public static bool IsPattern(string path) => FindNumber(path) is not null;

    public override void BeginFrame()
    {
        Dispose();
        var (start, end, digits) = FindNumber(pattern)!.Value;
        string number = (_written + 1).ToString(CultureInfo.InvariantCulture).PadLeft(digits, '0');
        _current = openFile(pattern[..start] + number + pattern[end..]);
        _current.BeginFrame();
    }

    public override void WriteRows(in RowBatch rows) => _current!.WriteRows(rows);

    public override void EndFrame()
    {
        _current!.EndFrame();
        _current.Complete();
        _written++;
        Dispose();
    }

    public override void Complete()
    {
    }

    public override void Dispose()
    {
        _current?.Dispose();
        _current = null;
    }

    // %d or %05d in the file's name. The "%d" of "50%done.png" and the "%20d" of "my%20d.png" are no numbers.
    private static (int Start, int End, int Digits)? FindNumber(string path)
    {
        int start = path.LastIndexOf('%');
        if (start <= path.LastIndexOf('/'))
        {
            return null;
        }

        string width = string.Concat(path.Skip(start + 1).TakeWhile(char.IsAsciiDigit).Take(2));
        int letter = start + 1 + width.Length;
        return width is [] or [_] or ['0', _] && path[letter..] is ['d'] or ['d', not (>= 'a' and <= 'z'), ..]
            ? (start, letter + 1, int.Parse($"0{width}", CultureInfo.InvariantCulture))
            : null;
    }
}
