namespace Denoise.Reference;

/// <summary>The pixels round one of a sensor, mirrored at its edges. A sign of −1 makes a dark pixel a bright one.</summary>
internal sealed record Patch(Sensor Sensor, int X, int Y, int Sign = 1)
{
    public int Spacing => Sensor.Spacing;

    public double Center => this[0, 0];

    /// <summary>The median of the nearest four of the centre's colour.</summary>
    public double Nearest => ((double[])[this[-Spacing, 0], this[Spacing, 0], this[0, -Spacing], this[0, Spacing]]).Median();

    public double this[int right, int down] => Sign * Surround.Mirrored(Sensor.Pixels, X + right, Y + down);

    /// <summary>The offsets within a square, at a step.</summary>
    public static IEnumerable<(int X, int Y)> Offsets(int radius, int step = 1) =>
        from y in Enumerable.Range(0, (2 * radius / step) + 1)
        from x in Enumerable.Range(0, (2 * radius / step) + 1)
        select ((x * step) - radius, (y * step) - radius);

    /// <summary>From the third to the sixth of eight levels in order.</summary>
    public static double Spread(double[] eight) => eight[5] - eight[2];

    /// <summary>Whether an offset is a pixel of its own, and not the mirror image of one.</summary>
    public bool Holds((int X, int Y) to) => (uint)(X + to.X) < Sensor.Pixels.Width && (uint)(Y + to.Y) < Sensor.Pixels.Height;

    /// <summary>
    /// The centre and the pixels of its colour above a level that touch it or each other. It stops once past 3.
    /// </summary>
    public int ClusterSize(double level)
    {
        List<(int X, int Y)> members = [(0, 0)];
        for (int i = 0; i < members.Count && members.Count <= 3; i++)
        {
            var (x, y) = members[i];
            var touching = Offsets(Spacing, Spacing).Select(to => (X: x + to.X, Y: y + to.Y));
            members.AddRange([.. touching.Where(to => Holds(to) && this[to.X, to.Y] > level).Except(members)]);
        }

        return members.Count;
    }

    /// <summary>The corners and the middles of the sides of a square, in order of level.</summary>
    public double[] Square(int radius) =>
        [.. Offsets(radius, radius).Where(to => to != (0, 0)).Select(to => this[to.X, to.Y]).Order()];

    /// <summary>Two offsets and their mirror images in both axes, in order of level.</summary>
    public double[] Mirrored(params (int X, int Y)[] offsets) =>
    [
        .. offsets.SelectMany(to =>
            (double[])[this[to.X, to.Y], this[-to.X, to.Y], this[to.X, -to.Y], this[-to.X, -to.Y]]).Order(),
    ];

    /// <summary>The means of each offset and its opposite, in order of level.</summary>
    public double[] Opposites(params (int X, int Y)[] offsets) =>
        [.. offsets.Select(to => (this[to.X, to.Y] + this[-to.X, -to.Y]) / 2).Order()];
}
