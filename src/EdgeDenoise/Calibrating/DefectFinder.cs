using Denoise.FixedPoint;

namespace EdgeDenoise.Calibrating;

/// <summary>
/// Finds the pixels of a dark stack that are far from the background of their tile and colour. A tile follows amplifier glow, and
/// is large enough that a cluster or a dead column cannot hide itself. Only differences count, so an offset changes nothing.
/// </summary>
internal static class DefectFinder
{
    private const int TileSide = 32;

    // An offset of so few counts is no defect, however quiet the stack.
    private const int LeastCounts = 3;

    // A Gaussian's quartiles are 1.349 deviations apart, and its 95th percentile is 1.645 above its median. The median
    // difference of two samples is 0.954.
    private const double QuartileRange = 1.349, UpperTail = 1.645, MedianDifference = 0.954;

    // Where the quartiles see the noise, a tail this many times as wide is made of defects.
    private const double WidestTail = 2;

    // A tile shows detail if it varies this many times more than neighbours differ. A camera's processed noise stays under it.
    private const double DetailPerNoise = 3;

    // Glow shows as detail in fewer tiles than this share, and a scene in more.
    private const double MostDetailedTiles = 0.1;

    /// <param name="darks">At least one frame.</param>
    /// <param name="deviations">How far a defect is from its tile's background.</param>
    /// <returns>The defects, and whether the frames seem to show a scene.</returns>
    public static (IEnumerable<(int X, int Y)> Defects, bool ShowsScene) Find(DarkStack darks, double deviations)
    {
        int spacing = darks.Layout.Format.Model == ColorModel.Bayer ? 2 : 1;
        float[] scratch = new float[4 * TileSide * TileSide];
        Tile[] tiles =
        [
            .. from rows in Runs(darks.Layout.Height, spacing)
               from columns in Runs(darks.Layout.Width, spacing)
               select Measure(darks, columns, rows, scratch),
        ];

        // Quartiles miss noise that is clipped at black or finer than a count. The upper tail of a typical tile does not.
        double typicalSigma = tiles.Select(tile => tile.TailSigma).Order().ElementAt(tiles.Length / 2);
        var defects =
            from tile in tiles
            let limit = Math.Max(deviations * Math.Max(tile.QuartileSigma, typicalSigma), LeastCounts * darks.CountStep)
            from pixel in Outliers(darks, tile, limit)
            select pixel;
        int detailed = tiles.Count(tile => tile.QuartileSigma > DetailPerNoise * Math.Max(tile.NeighborSigma, darks.CountStep));
        return (defects, detailed > MostDetailedTiles * tiles.Length);
    }

    // For each colour, runs of TileSide samples or more that cover a length.
    private static IEnumerable<Run> Runs(int length, int spacing) =>
        from phase in Enumerable.Range(0, Math.Min(spacing, length))
        let samples = (length - phase + spacing - 1) / spacing
        let count = Math.Max(samples / TileSide, 1)
        from i in Enumerable.Range(0, count)
        select new Run(phase + (i * TileSide * spacing), i == count - 1 ? length : (i + 1) * TileSide * spacing, spacing);

    // The background is tilted and bent, as a thermal camera's shutter is seldom of one temperature.
    private static Tile Measure(DarkStack darks, Run columns, Run rows, float[] scratch)
    {
        double neighborSigma = Median(
            columns.Step, rows.Step, (x, y) => Math.Abs(darks[x + columns.Step, y + rows.Step] - darks[x, y])) / MedianDifference;
        var tile = new Tile(columns, rows)
        {
            Across = ProfileAlong(columns.Third, 0),
            Down = ProfileAlong(0, rows.Third),
            NeighborSigma = neighborSigma,
        };
        int count = 0;
        for (int y = rows.First; y < rows.End; y += rows.Step)
        {
            for (int x = columns.First; x < columns.End; x += columns.Step)
            {
                scratch[count++] = tile.Flattened(darks, x, y);
            }
        }

        scratch.AsSpan(0, count).Sort();
        double Percentile(int percent) => scratch[(count - 1) * percent / 100];
        double quartileSigma = (Percentile(75) - Percentile(25)) / QuartileRange;
        var upperHalf = scratch.AsSpan(((count - 1) / 2)..(((count - 1) * 95 / 100) + 1));
        double tailSigma = UnbrokenRise(upperHalf, LeastCounts * darks.CountStep) / UpperTail;
        return tile with
        {
            Median = Percentile(50),
            QuartileSigma = quartileSigma,
            TailSigma = Percentile(25) < Percentile(50) && tailSigma > WidestTail * quartileSigma ? quartileSigma : tailSigma,
        };

        Profile ProfileAlong(int right, int down)
        {
            double step = Math.Max(right + down, 1);
            double Last(int x, int y) => darks[x + (2 * right), y + (2 * down)];
            double rise = Median(2 * right, 2 * down, (x, y) => Last(x, y) - darks[x, y]);
            double bend = Median(2 * right, 2 * down, (x, y) => darks[x, y] - (2 * darks[x + right, y + down]) + Last(x, y));

            // Chance gives a bend of a third of the noise.
            return new(rise / (2 * step), Math.Abs(bend) > neighborSigma ? bend / (2 * step * step) : 0);
        }

        // Over every other sample of every other row that has another at an offset.
        double Median(int right, int down, Func<int, int, double> valueAt)
        {
            int values = 0;
            for (int y = rows.First; y + down < rows.End; y += 2 * rows.Step)
            {
                for (int x = columns.First; x + right < columns.End; x += 2 * columns.Step)
                {
                    scratch[values++] = (float)valueAt(x, y);
                }
            }

            scratch.AsSpan(0, values).Sort();
            return values == 0 ? 0 : scratch[values / 2];
        }
    }

    // Noise thins out step by step. What lies beyond a gap of over half the way is defects, however many they are.
    private static double UnbrokenRise(ReadOnlySpan<float> ascending, double leastGap)
    {
        double gap = Math.Max((ascending[^1] - ascending[0]) / 2, leastGap);
        int last = 0;
        while (last + 1 < ascending.Length && ascending[last + 1] - ascending[last] <= gap)
        {
            last++;
        }

        return ascending[last] - ascending[0];
    }

    private static IEnumerable<(int X, int Y)> Outliers(DarkStack darks, Tile tile, double limit)
    {
        for (int y = tile.Rows.First; y < tile.Rows.End; y += tile.Rows.Step)
        {
            for (int x = tile.Columns.First; x < tile.Columns.End; x += tile.Columns.Step)
            {
                if (Math.Abs(tile.Flattened(darks, x, y) - tile.Median) > limit)
                {
                    yield return (x, y);
                }
            }
        }
    }

    private readonly record struct Run(int First, int End, int Step)
    {
        /// <summary>
        /// About a third of its length, in whole steps. It is 0 where a slope from so few samples would be a defect's.
        /// </summary>
        public int Third => End - First < TileSide * Step / 2 ? 0 : (End - First) / Step / 3 * Step;

        public double Middle => (First + End - Step) / 2.0;
    }

    /// <summary>A parabola through a tile's middle.</summary>
    private readonly record struct Profile(double Slope, double Bend)
    {
        public double At(double offset) => offset * (Slope + (Bend * offset));
    }

    private readonly record struct Tile(Run Columns, Run Rows)
    {
        public Profile Across { get; init; }

        public Profile Down { get; init; }

        public double Median { get; init; }

        public double QuartileSigma { get; init; }

        public double TailSigma { get; init; }

        public double NeighborSigma { get; init; }

        public float Flattened(DarkStack darks, int x, int y) =>
            (float)(darks[x, y] - Across.At(x - Columns.Middle) - Down.At(y - Rows.Middle));
    }
}
