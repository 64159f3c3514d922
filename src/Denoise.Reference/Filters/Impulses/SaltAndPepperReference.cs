namespace Denoise.Reference;

/// <summary>Marks the black and white samples that chance explains, fills them from the rest, and relaxes the fill.</summary>
public static class SaltAndPepperReference
{
    public static Plane Apply(Plane noisy, ImpulseReading reading, Means means = Means.Rounded)
    {
        var (black, white) = reading.Range;
        Support forBlack = Support.Against(reading.Pepper), forWhite = Support.Against(reading.Salt);

        // 0 stands for a hole, so a true 0 is 1 until the holes are filled.
        Plane marked = noisy.Map((x, y) =>
            (noisy[x, y] == black && !forBlack.IsMet(noisy, x, y)) || (noisy[x, y] == white && !forWhite.IsMet(noisy, x, y))
                ? 0
                : Math.Max(noisy[x, y], 1));

        (int fills, int smooth, int sharp) = reading.Density switch
        {
            < 0.2 => (1, 0, reading.Grain < 4 ? 2 : reading.Grain < 8 ? 1 : 0),
            < 0.35 => (2, 1, 3),
            < 0.55 => (3, 1, 5),
            < 0.75 => (4, 2, 5),
            _ => (5, 4, 4),
        };

        Plane filled = marked;
        for (int pass = 0; pass < fills; pass++)
        {
            filled = Fill(filled, means);
        }

        // A hole with nothing known in reach lies in a saturated area.
        double Unreached(int x, int y) => reading.Density < 0.55 ? noisy[x, y] : reading.MostlyWhite ? white : black;
        Plane picture = noisy.Map((x, y) => marked[x, y] != 0
            ? noisy[x, y]
            : Math.Max((filled[x, y] == 0 ? Unreached(x, y) : filled[x, y]) is var level && level == 1 ? 0 : level, black));

        for (int pass = -smooth; pass < sharp; pass++)
        {
            Plane before = picture;

            // Full steps alone would diverge where holes are dense.
            bool isHalfStep = pass >= 0 && reading.Density >= 0.2 && (sharp - pass) % 2 == 1;
            picture = noisy.Map((x, y) =>
            {
                if (marked[x, y] != 0)
                {
                    return noisy[x, y];
                }

                var around = new Surround(before, x, y, means);
                double level = Math.Clamp(pass < 0 ? around.Smooth : around.Sharp, black, white);
                return isHalfStep ? around.Down(level, before[x, y]) : level;
            });
        }

        // Grain reaches the extremes too, from levels this close.
        double clipped = Math.Floor(2 * reading.Grain * reading.Range.Span / 255);
        return picture.Map((x, y) => Math.Abs(picture[x, y] - noisy[x, y]) <= clipped ? noisy[x, y] : picture[x, y]);
    }

    private static Plane Fill(Plane holed, Means means) => holed.Map((x, y) =>
    {
        if (holed[x, y] != 0)
        {
            return holed[x, y];
        }

        var around = new Surround(holed, x, y, means);
        double[] n = around.Neighbours;
        double Up(double a, double b) => a == 0 || b == 0 ? a + b : around.Up(a, b);
        double Down(double a, double b) => a == 0 || b == 0 ? a + b : around.Down(a, b);
        double nearest = Down(Up(n[3], n[4]), Up(n[1], n[6]));
        return nearest != 0 ? nearest : Down(Up(n[0], n[7]), Up(n[2], n[5]));
    });

    /// <summary>How many equal samples show that an extreme is picture: of the 24 in 5×5, the 8 in 3×3, or 6 in line.</summary>
    private readonly record struct Support(int Wide, int Close, int Line)
    {
        public static Support Against(double rate) => new(Unlikely(24, rate), Unlikely(8, rate), Unlikely(6, rate));

        public bool IsMet(Plane plane, int x, int y)
        {
            int Equal(int columns, int rows)
            {
                int count = -1;
                for (int v = Math.Max(y - rows, 0); v <= Math.Min(y + rows, plane.Height - 1); v++)
                {
                    for (int u = Math.Max(x - columns, 0); u <= Math.Min(x + columns, plane.Width - 1); u++)
                    {
                        count += plane[u, v] == plane[x, y] ? 1 : 0;
                    }
                }

                return count;
            }

            return Equal(1, 1) >= Math.Min(Line - 4, 2)
                && (Equal(2, 2) >= Wide || Equal(1, 1) >= Close || Equal(3, 0) >= Line || Equal(0, 3) >= Line);
        }

        // The fewest hits among these samples that an impulse all but never has round it.
        private static int Unlikely(int samples, double rate) =>
            ImpulseReference.FewestUnlikelyHits(samples, rate, risk: Math.Clamp(1.6e-5 * rate * rate, 1e-7, 1.5e-6));
    }
}
