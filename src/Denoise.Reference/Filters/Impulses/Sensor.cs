namespace Denoise.Reference;

/// <summary>Pixels that lie side by side, which are one channel or a whole mosaic, and the noise round each.</summary>
internal sealed class Sensor
{
    private const int BandRows = 8;

    private readonly Lazy<Plane[]> medians;

    /// <param name="colors">One channel, or the four sites of a mosaic.</param>
    /// <param name="countStep">Null to measure it.</param>
    public Sensor(IReadOnlyList<Plane> colors, int? countStep = null)
    {
        Colors = colors;
        Pixels = Join(colors);
        CountStep = countStep ?? MeasureCountStep(colors[0], BandRows * 2 / Spacing);
        medians = new(() => [.. Enumerable.Range(0, colors.Count).Select(BandMedians)]);
    }

    public IReadOnlyList<Plane> Colors { get; }

    public Plane Pixels { get; }

    /// <summary>Pixels from one sample of a colour to the next.</summary>
    public int Spacing => Colors.Count == 1 ? 1 : 2;

    /// <summary>The levels from one count to the next.</summary>
    public int CountStep { get; }

    public static Plane Join(IReadOnlyList<Plane> colors) =>
        colors.Count == 1 ? colors[0] : new ReferencePicture(ChannelModel.Bayer, colors).ToMosaic();

    /// <summary>
    /// The smallest difference along a row that is not rare, as a power of two that leaves at least 256 counts.
    /// </summary>
    public static int MeasureCountStep(Plane plane, int rowSpacing)
    {
        int[] differences =
        [
            .. from y in Enumerable.Range(0, plane.Height)
               from x in Enumerable.Range(0, y % rowSpacing == 0 ? Math.Max(plane.Width - 1, 0) : 0)
               where x % ((plane.Width / 64) | 1) == 0 && plane[x, y] != plane[x + 1, y]
               select (int)Math.Abs(plane[x, y] - plane[x + 1, y]),
        ];
        Array.Sort(differences);
        int common = differences.Length == 0 ? 1 : differences[(int)(0.02 * differences.Length)];
        return 1 << Math.Min(int.Log2(common), Math.Max(int.Log2(plane.MaxValue) - 7, 0));
    }

    /// <summary>Filters a mosaic as one sensor, and any other picture as a sensor for each channel.</summary>
    public static ReferencePicture MapEach(ReferencePicture picture, Func<Sensor, Plane> filter) =>
        picture.Model == ChannelModel.Bayer
            ? picture with { Channels = ReferencePicture.FromMosaic(filter(new(picture.Channels))).Channels }
            : picture.MapChannels(plane => filter(new([plane])));

    /// <summary>The deviation of the Gaussian noise that gives a <see cref="NoiseSum"/>.</summary>
    public static double Deviation(double noiseSum) => noiseSum / 4;

    /// <summary>
    /// Of four medians of differences, to the left and to the right in the pixel's band of rows and in the one above. The largest
    /// counts twice and the smallest not at all, unless dense hot pixels may have spoilt all but the smallest.
    /// </summary>
    public double NoiseSum(int x, int y, bool isCrowded = false)
    {
        Plane own = medians.Value[(y % Spacing * Spacing) + (x % Spacing)];
        int column = x / Spacing, band = y / Spacing / BandRows;
        double[] four = [.. BothSides(band), .. BothSides(Math.Max(band - 1, 0))];
        return Math.Min(isCrowded ? 4 * four.Min() : four.Sum() - four.Min() + four.Max(), Pixels.MaxValue);

        double[] BothSides(int row) => [Surround.Mirrored(own, column - 6, row), Surround.Mirrored(own, column + 6, row)];
    }

    // For each band and column of a colour, a median of medians of the differences between diagonal neighbours.
    private Plane BandMedians(int color)
    {
        var bands = new Plane(Colors[color].Width, (Colors[color].Height + BandRows - 1) / BandRows);
        double At(int x, int y) => Surround.Mirrored(Pixels, (x * Spacing) + (color % 2), (y * Spacing) + (color / 2));
        static double Ranked(int rank, int[] places, Func<int, double> value) => places.Select(value).Order().ElementAt(rank);

        Plane columns = bands.Map((x, band) =>
        {
            int[] rows = [0, 2, 4, 6];
            double Upper(int down) => At(x, (band * BandRows) + down);
            double Lower(int down) => At(x + (down % 4) - 1, (band * BandRows) + down + 1);

            // A pair that is clipped to black says nothing about the noise.
            bool isClipped = rows.Any(down => Upper(down) == 0 && Lower(down) == 0);
            double[] apart = [.. rows.Select(down => Math.Abs(Upper(down) - Lower(down))).Order()];
            return isClipped ? Math.Min(apart[2], 2 * apart[1]) : apart[1];
        });
        Plane groups = bands.Map((x, band) => Ranked(2, [-1, 0, 1, 2], right => Surround.Mirrored(columns, x + right, band)));
        return bands.Map((x, band) =>
            Math.Max(Ranked(1, [-4, 0, 4], right => Surround.Mirrored(groups, x + right, band)), CountStep));
    }
}
