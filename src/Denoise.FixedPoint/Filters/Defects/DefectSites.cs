namespace Denoise.FixedPoint;

/// <summary>A map's defects as one plane of like samples sees them: a channel, or one colour of a mosaic, or one field.</summary>
internal sealed class DefectSites
{
    /// <summary>The furthest that a defect may be from a sound sample. It bounds the rows that are held.</summary>
    public const int MostRadius = 16;

    private readonly int _width;
    private readonly int _height;

    // Sorted, each as row · width + column.
    private readonly long[] _positions;

    /// <summary>Takes every <paramref name="columnStep"/>th column from a first one, and likewise the rows.</summary>
    /// <exception cref="ArgumentException">A cluster is too large to repair.</exception>
    public DefectSites(DefectMap map, int firstColumn, int columnStep, int firstRow, int rowStep)
    {
        _width = (map.Width - firstColumn + columnStep - 1) / columnStep;
        _height = (map.Height - firstRow + rowStep - 1) / rowStep;
        _positions =
        [
            .. map.Pixels.Where(pixel => pixel.X % columnStep == firstColumn && pixel.Y % rowStep == firstRow)
                .Select(pixel => ((long)(pixel.Y / rowStep) * _width) + (pixel.X / columnStep)),
        ];
        Span<(int, int)> sound = stackalloc (int, int)[MostSources];
        for (int i = 0; i < Count; i++)
        {
            var (x, y) = this[i];
            if (FindSources(x, y, sound, out int radius) == 0)
            {
                throw new ArgumentException(
                    $"The defect map has no sound pixel within {MostRadius} of {(x * columnStep) + firstColumn} "
                    + $"{(y * rowStep) + firstRow}. Calibrate again with no light on the sensor, or take that cluster out.");
            }

            Radius = Math.Max(Radius, radius);
        }
    }

    /// <summary>The samples on the rim of the largest square.</summary>
    public static int MostSources => 8 * MostRadius;

    public int Count => _positions.Length;

    /// <summary>The furthest that any repair looks.</summary>
    public int Radius { get; }

    /// <summary>The defects in reading order.</summary>
    public (int X, int Y) this[int index] => ((int)(_positions[index] % _width), (int)(_positions[index] / _width));

    /// <summary>
    /// Lists the sound samples that repair a defect, and returns how many: its nearest four if two or more of them are sound,
    /// else the rim of the smallest square that has any.
    /// </summary>
    public int FindSources(int x, int y, Span<(int X, int Y)> sources, out int radius)
    {
        int count = 0;
        radius = 1;
        Consider(x - 1, y, sources);
        Consider(x + 1, y, sources);
        Consider(x, y - 1, sources);
        Consider(x, y + 1, sources);
        if (count >= 2)
        {
            return count;
        }

        for (count = 0, radius = 0; count == 0 && radius < MostRadius;)
        {
            radius++;
            for (int along = -radius; along < radius; along++)
            {
                Consider(x + along, y - radius, sources);
                Consider(x + radius, y + along, sources);
                Consider(x - along, y + radius, sources);
                Consider(x - radius, y - along, sources);
            }
        }

        return count;

        void Consider(int u, int v, Span<(int, int)> found)
        {
            if ((uint)u < _width && (uint)v < _height && _positions.AsSpan().BinarySearch(((long)v * _width) + u) < 0)
            {
                found[count++] = (u, v);
            }
        }
    }
}
