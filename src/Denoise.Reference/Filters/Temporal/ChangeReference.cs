namespace Denoise.Reference;

/// <summary>How surely nothing has changed around each pair of samples, one above the other.</summary>
internal static class ChangeReference
{
    /// <param name="d">The differences from the history, in deviations. They count up to 8.</param>
    /// <param name="cellGain">What correlation multiplies the deviation of a cell's mean by. A cell is 3×2 differences.</param>
    /// <returns>A row for each pair of rows, from 0 where there is surely change to 1.</returns>
    public static Plane Stillness(Plane d, double cellGain)
    {
        var pairs = new Plane(d.Width, d.Height / 2);
        double wideGain = cellGain * cellGain;
        double Held(int x, int y) => Math.Clamp(d[x, y], -8, 8);

        // Beyond the edges lies what noise gives on average.
        const double CellNoise = 1 + (1 / 6.0);
        var pointSum = Padded(0, (x, y) => Held(x, 2 * y) + Held(x, (2 * y) + 1));
        var pointEnergy = Padded(2, (x, y) => Math.Pow(Held(x, 2 * y), 2) + Math.Pow(Held(x, (2 * y) + 1), 2));
        var cellSum = Padded(0, (x, y) => Three(i => pointSum(x + i, y)));
        var cellEnergy =
            Padded(CellNoise, (x, y) => (Three(i => pointEnergy(x + i, y)) / 6) + Math.Pow(cellSum(x, y) / 6 / cellGain, 2));
        return pairs.Map((x, y) =>
        {
            double Window(Func<int, int, double> cell) => Three(j => Three(i => cell(x + (3 * i), y + j))) / 9;

            double column = Three(j => pointSum(x, y + j)) / Math.Sqrt(6) / cellGain;
            double line = Three(i => cellSum(x + (3 * i), y)) / Math.Sqrt(18) / wideGain;
            double change = Ramp(Window(cellEnergy), CellNoise * (1 + (0.44 * wideGain)), 2.6 * wideGain)
                + Ramp(Math.Abs(Window(cellSum) / 6), 0.4 * wideGain, 0.6)
                + Ramp(pointEnergy(x, y), 24 * cellGain, 16)
                + Ramp(Math.Abs(column), 3.1, 2.5)
                + Ramp(Math.Abs(line), 3.1, 2.5);
            return Math.Max(1 - change, 0);
        });

        Func<int, int, double> Padded(double beyond, Func<int, int, double> valueAt)
        {
            var plane = pairs.Map(valueAt);
            return (x, y) => x < 0 || y < 0 || x >= plane.Width || y >= plane.Height ? beyond : plane[x, y];
        }
    }

    /// <summary>The same for one colour of a mosaic, by the 2×4 pixels of all colours on either side of its column.</summary>
    /// <param name="d">The differences of the four colours, in reading order.</param>
    /// <param name="color">Which of them.</param>
    /// <param name="cellGain">That colour's.</param>
    public static Plane MosaicStillness(IReadOnlyList<Plane> d, int color, double cellGain) =>
        new Plane(d[color].Width, d[color].Height / 2).Map((x, pair) =>
        {
            double Held(Plane site, int at, int y) =>
                at < 0 || at >= site.Width || y >= site.Height ? 0 : Math.Clamp(site[at, y], -8, 8);
            double Pair(Plane site, int at) =>
                Math.Clamp(Held(site, at, 2 * pair) + Held(site, at, (2 * pair) + 1), -4 * cellGain, 4 * cellGain);
            double Column(int pixel) => Pair(d[pixel & 1], pixel >> 1) + Pair(d[2 + (pixel & 1)], pixel >> 1);

            // The library's first four rows of each colour are decided before it has seen the others.
            int own = (2 * x) + (color % 2);
            double sum = Math.Max(Math.Abs(Column(own) + Column(own - 1)), Math.Abs(Column(own) + Column(own + 1)));
            return pair < 2 ? 1 : 1 - Ramp(sum / Math.Sqrt(8) / cellGain, 3.3, 1);
        });

    public static double Ramp(double value, double start, double length) => Math.Clamp((value - start) / length, 0, 1);

    private static double Three(Func<int, double> term) => term(-1) + term(0) + term(1);
}
