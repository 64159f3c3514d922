using System.Text;

namespace EdgeDenoise.Linux;

/// <summary>What a child says on standard error. It may speak once a frame, so an ordinary line allocates nothing.</summary>
internal abstract class ChildLog
{
    private const int LinesKept = 4, LongestLine = 512;

    // One more than are kept: the line being heard.
    private readonly byte[][] _lines = [.. Enumerable.Range(0, LinesKept + 1).Select(_ => new byte[LongestLine])];
    private readonly int[] _lengths = new int[LinesKept + 1];
    private int _current;

    /// <summary>The last lines that were worth keeping, each indented on a new line.</summary>
    public string LastWords => string.Concat(Enumerable.Range(1, _lines.Length)
        .Select(age => (_current + age) % _lines.Length)
        .Where(line => _lengths[line] > 0)
        .Select(line => $"\n  {Tidy(WithoutColors(Encoding.UTF8.GetString(_lines[line], 0, _lengths[line])))}"));

    public void Hear(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            if (next is (byte)'\n' or (byte)'\r')
            {
                bool keep = _lengths[_current] > 0 && HearLine(_lines[_current].AsSpan(0, _lengths[_current]));
                _current = keep ? (_current + 1) % _lines.Length : _current;
                _lengths[_current] = 0;
            }
            else if (_lengths[_current] < LongestLine)
            {
                _lines[_current][_lengths[_current]++] = next;
            }
        }
    }

    protected static string? After(ReadOnlySpan<byte> line, ReadOnlySpan<byte> marker) =>
        line.IndexOf(marker) is >= 0 and var start ? Encoding.UTF8.GetString(line[(start + marker.Length)..]) : null;

    /// <summary>Takes what it needs from a line. Returns whether the line belongs among the last words.</summary>
    protected abstract bool HearLine(ReadOnlySpan<byte> line);

    /// <summary>A line as the user should see it.</summary>
    protected virtual string Tidy(string line) => line;

    private static string WithoutColors(string line) =>
        string.Concat(line.Split('\e').Select((part, index) => index == 0 ? part : part[(part.IndexOf('m') + 1)..]));
}
