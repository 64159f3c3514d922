namespace Denoise.FixedPoint;

/// <summary>Copies a channel's rows, and gives each listed sample the median of the sound ones nearest to it.</summary>
internal sealed unsafe class DefectStage<T> : Stage
    where T : unmanaged
{
    private readonly RowRing _rows;
    private readonly int _rowBytes;

    // The strip's own defects in reading order, and one after the other the samples that repair them.
    private readonly (int X, int Y, int SourceCount)[] _defects;
    private readonly (sbyte Right, sbyte Down)[] _sources;
    private int _nextDefect;
    private int _nextSource;

    public DefectStage(Channel channel, DefectSites sites, int radius)
        : base(lag: radius, reach: radius)
    {
        _rowBytes = channel.RowBytes;
        _rows = new RowRing(channel.Memory, (2 * radius) + 1, _rowBytes);
        List<(int, int, int)> defects = [];
        List<(sbyte, sbyte)> sources = [];
        var found = new (int X, int Y)[DefectSites.MostSources];
        for (int i = 0; i < sites.Count; i++)
        {
            var (x, y) = sites[i];
            int column = x - channel.Origin;
            if (column < 0 || column >= channel.Width)
            {
                continue;
            }

            // A halo's outer defects have sources beyond the strip. Nothing that the strip owns depends on them.
            int count = sites.FindSources(i, found), inside = 0;
            for (; inside < count && (uint)(found[inside].X - channel.Origin) < channel.Width; inside++)
            {
                sources.Add(((sbyte)(found[inside].X - x), (sbyte)(found[inside].Y - y)));
            }

            if (inside == count)
            {
                defects.Add((column, y, count));
            }
            else
            {
                sources.RemoveRange(sources.Count - inside, inside);
            }
        }

        (_defects, _sources) = ([.. defects], [.. sources]);
        channel.Memory.Count((_defects.Length * 3 * sizeof(int)) + (_sources.Length * 2));
    }

    protected override void OnBegin() => _nextDefect = _nextSource = 0;

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int y = RowsIn; y < RowsIn + count; y++)
        {
            Rows.Copy(input[y - RowsIn], _rows[y], _rowBytes);
            if (y >= Lag)
            {
                Make(y - Lag, (T*)output[y - Lag - RowsOut]);
            }
        }
    }

    protected override void Finish(byte* output) => Make(RowsOut, (T*)output);

    private void Make(int y, T* output)
    {
        Rows.Copy(_rows[y], output, _rowBytes);
        Span<int> sorted = stackalloc int[DefectSites.MostSources];
        for (; _nextDefect < _defects.Length && _defects[_nextDefect].Y == y; _nextDefect++)
        {
            var (x, _, count) = _defects[_nextDefect];
            for (int i = 0; i < count; i++)
            {
                var (right, down) = _sources[_nextSource++];
                sorted[i] = (int)Lane.Extend(((T*)_rows[y + down])[x + right]);
            }

            sorted[..count].Sort();
            output[x] = Lane.Truncate<T>((sorted[(count - 1) / 2] + sorted[count / 2] + 1) >> 1);
        }
    }
}
