namespace Denoise.Reference;

/// <summary>
/// Measures impulses where the eight neighbours leave no doubt. Impulses strike independently, so the rate there is the
/// rate everywhere, and texture, stars and saturated areas are never asked.
/// </summary>
public static class ImpulseEstimatorReference
{
    public static ImpulseReading Measure(Plane plane)
    {
        int white = plane.MaxValue;
        Sample[] samples = white < 15 ? [] : [.. Samples(plane)];
        double Level(int of256) => Math.Ceiling(of256 * (white + 1) / 256.0);

        double[] fromBlack = [.. samples.Where(s => s.Lowest >= Level(48)).Select(s => s.Value)];
        double[] fromWhite = [.. samples.Where(s => white - s.Highest >= Level(48)).Select(s => white - s.Value)];
        int blacks = samples.Count(s => s.Value == 0), whites = samples.Count(s => s.Value == white);

        // Where one extreme has few places to show, the other speaks for it.
        double Rate(double[] own, double[] other, double all) => own.Length >= other.Length / 8.0
            ? SpikeRate(own, Level(16))
            : Math.Min(SpikeRate(other, Level(16)), all / samples.Length);
        double pepper = Rate(fromBlack, fromWhite, blacks), salt = Rate(fromWhite, fromBlack, whites);
        double extremes = Math.Min(pepper + salt, 1);
        bool isDithered = extremes > 0.2 && blacks + whites == samples.Length;

        Sample[] even = [.. samples.Where(s => s.Highest - s.Lowest < Level(64))];
        Sample[] flat = [.. even.Where(s => s.Highest - s.Lowest < Level(24))];
        bool enoughFlat = flat.Length >= Math.Max(even.Length / 8.0, 64);
        Sample[] calm = enoughFlat ? flat : even;
        double[] deviations = [.. calm.Where(s => s.Value > 0 && s.Value < white).Select(s => s.Deviation)];
        double total = Math.Max(calm.Length, 1);
        int far = deviations.Count(d => d >= Level(96));
        int near = deviations.Count(d => d >= Level(48)) - far;
        int topBit = deviations.Count(d => Math.Abs(d - Level(128)) < Level(12));

        // Grain and texture thin out fast with distance. Impulses do not.
        bool heavyTail = 4 * far > near || (far / total > 0.001 && far * total > 2.0 * near * near);
        bool present = far >= 5 && far / total >= (enoughFlat ? 0.0001 : 0.001) && heavyTail;
        double random = present ? (far + Math.Min(near, 1.5 * far)) / total / 0.66 : 0;

        ImpulseReading reading;
        if (!isDithered && extremes > Math.Min(8 * random, 0.3))
        {
            reading = new(ImpulseModel.SaltAndPepper, extremes) { Pepper = pepper, Salt = salt, MostlyWhite = whites > blacks };
        }
        else if (!present)
        {
            return new(ImpulseModel.None, 0);
        }
        else if (topBit > 0.55 * far && white >= 255 && int.IsPow2(white + 1))
        {
            reading = new(ImpulseModel.BitErrors, 1 - Math.Pow(1 - (far / total), Math.Log2(white + 1)));
        }
        else
        {
            reading = new(ImpulseModel.RandomValued, Math.Min(random + extremes, 1));
        }

        double close = calm.Count(s => s.Deviation < Level(8)) / total;
        double struck = reading.Model == ImpulseModel.BitErrors ? 5 * far / total : reading.Density;
        return struck > 0.35 || calm.Length < 64 ? reading : reading with { Grain = Grain(close / (1 - struck)) };
    }

    // The deviation of a Gaussian that leaves this share of the samples within 8 levels of their neighbours.
    private static double Grain(double share) =>
        Math.Clamp(Math.Floor((5.8 * Math.Sqrt(Math.Max((1 / (share * share)) - 1, 0))) - 4), 0, 26);

    // The share at distance 0 from an extreme, if it stands out from those nearby and is no halftone.
    private static double SpikeRate(double[] distances, double nearby)
    {
        int at = distances.Count(d => d == 0), beside = distances.Count(d => d > 0 && d < nearby);
        double rate = (at - (beside / 2.0)) / distances.Length;
        return at >= 5 && at > 2 * beside && rate is >= 0.0001 and < 0.6 ? rate : 0;
    }

    // The top rows and an even spread of the rest, without the plane's rim.
    private static IEnumerable<Sample> Samples(Plane plane)
    {
        int step = Math.Max(plane.Width / 200, 1);
        for (int y = 1; y < plane.Height - 1; y += y < 32 ? 1 : step)
        {
            for (int x = 1; x < plane.Width - 1; x++)
            {
                double[] neighbours = new Surround(plane, x, y).Neighbours;
                yield return new(plane[x, y], neighbours.Min(), neighbours.Max());
            }
        }
    }

    private readonly record struct Sample(double Value, double Lowest, double Highest)
    {
        public double Deviation => Math.Abs(Value - Math.Ceiling((Lowest + Highest) / 2));
    }
}
