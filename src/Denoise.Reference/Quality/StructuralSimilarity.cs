namespace Denoise.Reference;

/// <summary>SSIM with an 11×11 Gaussian window of σ 1.5, K1 0.01 and K2 0.03, over every place where the window fits.</summary>
internal static class StructuralSimilarity
{
    public static double Mean(Plane a, Plane b)
    {
        double[] across = Taps(a.Width);
        double[] down = Taps(a.Height);
        var columns = new Moments[a.Width];
        int placesAcross = a.Width - across.Length + 1;
        int placesDown = a.Height - down.Length + 1;
        double sum = 0;
        for (int top = 0; top < placesDown; top++)
        {
            Array.Clear(columns);
            for (int tap = 0; tap < down.Length; tap++)
            {
                for (int x = 0, i = (top + tap) * a.Width; x < a.Width; x++, i++)
                {
                    columns[x] = columns[x].Plus(down[tap], Moments.Of(a.Samples[i], b.Samples[i]));
                }
            }

            for (int left = 0; left < placesAcross; left++)
            {
                Moments window = default;
                for (int tap = 0; tap < across.Length; tap++)
                {
                    window = window.Plus(across[tap], columns[left + tap]);
                }

                sum += window.Similarity(a.MaxValue);
            }
        }

        return sum / placesAcross / placesDown;
    }

    /// <summary>The window shrinks to fit a plane of fewer than 11 samples.</summary>
    private static double[] Taps(int room)
    {
        int count = Math.Min(11, room);
        double[] bell = [.. Enumerable.Range(0, count).Select(i => Math.Exp(-Math.Pow((i - ((count - 1) / 2.0)) / 1.5, 2) / 2))];
        return Array.ConvertAll(bell, tap => tap / bell.Sum());
    }

    private readonly record struct Moments(double A, double B, double Squares, double Product)
    {
        public static Moments Of(double a, double b) => new(a, b, (a * a) + (b * b), a * b);

        public Moments Plus(double weight, Moments other) => new(
            A + (weight * other.A),
            B + (weight * other.B),
            Squares + (weight * other.Squares),
            Product + (weight * other.Product));

        public double Similarity(double range)
        {
            double c1 = 0.01 * range * 0.01 * range;
            double c2 = 0.03 * range * 0.03 * range;
            double squaredMeans = (A * A) + (B * B);
            return ((2 * A * B) + c1) * ((2 * (Product - (A * B))) + c2) / ((squaredMeans + c1) * (Squares - squaredMeans + c2));
        }
    }
}
