namespace Denoise.FixedPoint;

/// <summary>A map's defects as one plane of like samples sees them: a channel, or one colour of a mosaic, or one field.</summary>
internal sealed class DefectSites
{
    /// <summary>The furthest that a defect may be from a sound sample. It bounds the rows that are held.</summary>
    public const int MostRadius = 16;

    private readonly int _width;
    private readonly int _height;

    // In reading order, each with the radius of the smallest square around it that has a sound sample.
    private readonly (int X, int Y, int Radius)[] _defects;

    // Unbroken runs of defects along the rows, and the first run of each row. A solid cluster is then one look-up a row.
    private readonly List<(int First, int Last)> _runs = [];
    private readonly int[] _firstRuns;

    /// <summary>Takes every <paramref name="columnStep"/>th column from a first one, and likewise the rows.</summary>
    /// <exception cref="ArgumentException">A cluster is too large to repair.</exception>
    public DefectSites(DefectMap map, int firstColumn, int columnStep, int firstRow, int rowStep)
    {
        _width = (map.Width - firstColumn + columnStep - 1) / columnStep;
        _height = (map.Height - firstRow + rowStep - 1) / rowStep;
        _defects =
        [
            .. map.Pixels.Where(pixel => pixel.X % columnStep == firstColumn && pixel.Y % rowStep == firstRow)
                .Select(pixel => (pixel.X / columnStep, pixel.Y / rowStep, 0)),
        ];
        _firstRuns = FindRuns();
        for (int i = 0; i < Count; i++)
        {
            // A defect is at most one step nearer to a sound sample than the one beside it.
            var (x, y, _) = _defects[i];
            int radius = i > 0 && this[i - 1] == (x - 1, y) ? Math.Max(1, _defects[i - 1].Radius - 1) : 1;
            while (Rim(x, y, radius, []) == 0)
            {
                if (++radius > MostRadius)
                {
                    throw new ArgumentException(
                        $"The defect map has no sound pixel within {MostRadius} of {(x * columnStep) + firstColumn} "
                        + $"{(y * rowStep) + firstRow}. Calibrate again with no light on the sensor, or take that cluster out.");
                }
            }

            _defects[i].Radius = radius;
            Radius = Math.Max(Radius, radius);
        }
    }

    /// <summary>The samples on the rim of the largest square.</summary>
    public static int MostSources => 8 * MostRadius;

    public int Count => _defects.Length;

    /// <summary>The furthest that any repair looks.</summary>
    public int Radius { get; }

    /// <summary>The defects in reading order.</summary>
    public (int X, int Y) this[int index] => (_defects[index].X, _defects[index].Y);

    /// <summary>
    /// Lists the sound samples that repair a defect, and returns how many: its nearest four if two or more of them are sound,
    /// else the rim of the smallest square that has any.
    /// </summary>
    public int FindSources(int index, Span<(int X, int Y)> sources)
    {
        var (x, y, radius) = _defects[index];
        int count = 0;
        if (radius == 1)
        {
            count = AddSound(x, x, y - 1, sources, AddSound(x - 1, x + 1, y, sources, count));
            count = AddSound(x, x, y + 1, sources, count);
        }

        return count >= 2 ? count : Rim(x, y, radius, sources);
    }

    private int[] FindRuns()
    {
        int[] firstRuns = new int[Count == 0 ? 1 : _defects[^1].Y + 2];
        for (int y = 0, i = 0; y < firstRuns.Length; y++)
        {
            firstRuns[y] = _runs.Count;
            while (i < Count && _defects[i].Y == y)
            {
                int first = _defects[i].X, last = first;
                while (++i < Count && this[i] == (last + 1, y))
                {
                    last++;
                }

                _runs.Add((first, last));
            }
        }

        return firstRuns;
    }

    // No smaller square has a sound sample, so all that this one has are on its rim.
    private int Rim(int x, int y, int radius, Span<(int X, int Y)> sources)
    {
        int count = 0;
        for (int row = y - radius; row <= y + radius; row++)
        {
            count = AddSound(x - radius, x + radius, row, sources, count);
        }

        return count;
    }

    /// <summary>Counts the sound samples of part of a row, and lists those that there is room for.</summary>
    private int AddSound(int first, int last, int y, Span<(int X, int Y)> sources, int count)
    {
        if ((uint)y >= _height)
        {
            return count;
        }

        var (run, end) = y + 1 < _firstRuns.Length ? (_firstRuns[y], _firstRuns[y + 1]) : (0, 0);
        for (int beyond = end; run < beyond;)
        {
            int middle = (run + beyond) / 2;
            (run, beyond) = _runs[middle].Last < first ? (middle + 1, beyond) : (run, middle);
        }

        for (int x = Math.Max(first, 0); x <= Math.Min(last, _width - 1); x++)
        {
            if (run < end && _runs[run].First <= x)
            {
                x = _runs[run++].Last;
            }
            else if (count++ < sources.Length)
            {
                sources[count - 1] = (x, y);
            }
        }

        return count;
    }
}
