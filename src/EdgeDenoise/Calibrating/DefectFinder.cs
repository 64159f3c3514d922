using Denoise.FixedPoint;

namespace EdgeDenoise.Calibrating;

/// <summary>
/// Finds the pixels of a dark stack that are far from the median of their tile and colour. A tile follows amplifier glow, and
/// is large enough that a cluster or a dead column cannot hide itself.
/// </summary>
internal static class DefectFinder
{
    private const int TileSide = 32;

    /// <param name="darks">At least one frame.</param>
    /// <param name="deviations">How far a defect is from its tile's median.</param>
    /// <returns>The defects, and the typical level as a share of white.</returns>
    public static (IEnumerable<(int X, int Y)> Defects, double Brightness) Find(DarkStack darks, double deviations)
    {
        int white = darks.Layout.Format.MaxValue, spacing = darks.Layout.Format.Model == ColorModel.Bayer ? 2 : 1;
        float[] sorted = new float[4 * TileSide * TileSide];
        Tile[] tiles =
        [
            .. from rows in Runs(darks.Layout.Height, spacing)
               from columns in Runs(darks.Layout.Width, spacing)
               select Measure(darks, columns, rows, sorted),
        ];

        // Quartiles miss noise that is clipped at black or finer than a level. The upper tail of a typical tile does not.
        double typicalSigma = Median(tiles.Select(tile => tile.TailSigma));

        // An offset this small is no defect, however quiet the stack.
        double least = Math.Max(3, white / 512.0);
        var defects =
            from tile in tiles
            let limit = Math.Max(deviations * Math.Max(tile.QuartileSigma, typicalSigma), least)
            from pixel in Outliers(darks, tile, limit)
            select pixel;
        return (defects, Median(tiles.Select(tile => tile.Median)) / white);
    }

    // For each colour, runs of TileSide samples or more that cover a length.
    private static IEnumerable<Run> Runs(int length, int spacing) =>
        from phase in Enumerable.Range(0, Math.Min(spacing, length))
        let samples = (length - phase + spacing - 1) / spacing
        let count = Math.Max(samples / TileSide, 1)
        from i in Enumerable.Range(0, count)
        select new Run(phase + (i * TileSide * spacing), i == count - 1 ? length : (i + 1) * TileSide * spacing, spacing);

    private static Tile Measure(DarkStack darks, Run columns, Run rows, float[] sorted)
    {
        int count = 0;
        for (int y = rows.First; y < rows.End; y += rows.Step)
        {
            for (int x = columns.First; x < columns.End; x += columns.Step)
            {
                sorted[count++] = darks[x, y];
            }
        }

        sorted.AsSpan(0, count).Sort();
        double Percentile(int percent) => sorted[(count - 1) * percent / 100];

        // A Gaussian's quartiles are 1.349 deviations apart, and its 95th percentile is 1.645 above its median.
        return new(
            columns, rows, Percentile(50), (Percentile(75) - Percentile(25)) / 1.349, (Percentile(95) - Percentile(50)) / 1.645);
    }

    private static IEnumerable<(int X, int Y)> Outliers(DarkStack darks, Tile tile, double limit)
    {
        for (int y = tile.Rows.First; y < tile.Rows.End; y += tile.Rows.Step)
        {
            for (int x = tile.Columns.First; x < tile.Columns.End; x += tile.Columns.Step)
            {
                if (Math.Abs(darks[x, y] - tile.Median) > limit)
                {
                    yield return (x, y);
                }
            }
        }
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    private readonly record struct Run(int First, int End, int Step);

    private readonly record struct Tile(Run Columns, Run Rows, double Median, double QuartileSigma, double TailSigma);
}
