namespace Denoise.Reference;

/// <summary>
/// Measures impulses where the eight neighbours leave no doubt. Impulses strike independently, so the rate there is the
/// rate everywhere, and texture and saturated areas are never asked.
/// </summary>
public static class ImpulseEstimatorReference
{
    public static ImpulseReading Measure(Plane plane)
    {
        int white = plane.MaxValue;
        Sample[] samples = white < 15 ? [] : [.. Samples(plane)];
        double Level(int of256) => LevelOf(of256, white);

        double[] fromBlack = [.. samples.Where(s => s.Lowest >= Level(48)).Select(s => s.Value)];
        double[] fromWhite = [.. samples.Where(s => white - s.Highest >= Level(48)).Select(s => white - s.Value)];
        int blacks = samples.Count(s => s.Value == 0), whites = samples.Count(s => s.Value == white);

        // Where one extreme has few places to show, the other speaks for it.
        double Rate(double[] own, double[] other, double all) => own.Length >= other.Length / 8.0
            ? SpikeRate(own, Level(16))
            : Math.Min(SpikeRate(other, Level(16)), all / samples.Length);
        double pepper = Rate(fromBlack, fromWhite, blacks), salt = Rate(fromWhite, fromBlack, whites);
        if (whites > blacks && fromWhite.Length < Math.Max(fromBlack.Length / 4.0, 400))
        {
            (salt, pepper) = DenseRates(samples, white, white, fromWhite.Count(d => d == 0), pepper) ?? (salt, pepper);
        }
        else if (whites <= blacks && fromBlack.Length < Math.Max(fromWhite.Length / 4.0, 400))
        {
            (pepper, salt) = DenseRates(samples, 0, white, fromBlack.Count(d => d == 0), salt) ?? (pepper, salt);
        }

        double extremes = Math.Min(pepper + salt, 1);
        bool isDithered = extremes > 0.2 && blacks + whites == samples.Length;

        Sample[] gentle = [.. samples.Where(s => s.Highest - s.Lowest < Level(64))];
        Sample[] flat = [.. gentle.Where(s => s.Highest - s.Lowest < Level(24))];
        bool enoughFlat = flat.Length >= Math.Max(gentle.Length / 8.0, 64);
        Sample[] calm = enoughFlat ? flat : gentle;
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

        // Bit errors are mostly faint too, but stars do not crowd at half of white.
        bool isSurelyBits = reading.Model == ImpulseModel.BitErrors && topBit > (far / 4.0) + (1.3 * Math.Sqrt(far));

        // The highlights of a dark photograph look like stars too, but it has more texture than even a crowded sky.
        bool isSmooth = flat.Count(s => s.Highest - s.Lowest < Level(8)) > 0.95 * flat.Length;
        bool isSky = samples.Count(s => s.Highest < Level(96)) > 0.75 * samples.Length
            && flat.Length > (isSmooth ? 0.7 : 0.92) * samples.Length;
        if (isSky && !isSurelyBits && extremes < 0.05
            && AreStars(gentle, samples.Length, white, far, lone: fromBlack.Concat(fromWhite).Count(d => d == 0)))
        {
            return new(ImpulseModel.None, 0);
        }

        bool isNight = samples.Count(s => s.Value <= white / 8) > 0.92 * samples.Length;
        reading = reading with { IsSparseAtNight = isNight && (far / total) + extremes < 0.004 };

        double close = calm.Count(s => s.Deviation < Level(8)) / total;
        double struck = reading.Model == ImpulseModel.BitErrors ? 5 * far / total : reading.Density;
        return struck > 0.35 || calm.Length < 64 ? reading : reading with { Grain = Grain(close / (1 - struck)) };
    }

    private static double LevelOf(int of256, int white) => Math.Ceiling(of256 * (white + 1) / 256.0);

    // Stars show in two ways that impulses do not: as faint peaks with no pits to match, and as outliers with raised neighbours.
    private static bool AreStars(Sample[] gentle, int all, int white, int far, int lone)
    {
        bool IsOff(Sample s) => s.Deviation >= LevelOf(48, white);
        Sample[] grey = [.. gentle.Where(s => s.Value > 0 && s.Value < white)];
        Sample[] faint = [.. grey.Where(s => !IsOff(s) && s.Deviation >= (3 * (s.Highest - s.Lowest)) + LevelOf(4, white))];
        int pits = faint.Count(s => s.Value < s.Lowest), peaks = faint.Length - pits;

        // The outliers whose neighbours span this much, beyond twice what chance puts there.
        double Haloed(int span)
        {
            bool IsRaised(Sample s) => s.Highest - s.Lowest >= LevelOf(span, white);
            double byChance = grey.Count(IsOff) * (gentle.Count(IsRaised) / Math.Max(gentle.Length, 1.0));
            return Math.Max(grey.Count(s => IsOff(s) && IsRaised(s)) - (2 * byChance), 0);
        }

        // On a smooth sky, even a slightly raised neighbour says much.
        double haloed = gentle.Count(s => s.Highest - s.Lowest < LevelOf(8, white)) > 0.9 * all ? 3 * Haloed(8) : Haloed(24);

        // Random levels on black give 0.3 faint peaks for each far one.
        return peaks - pits + haloed > (far / 2.0) + (lone / 4.0) + Math.Sqrt(far + pits);
    }

    // The rates of an extreme and of the other one between two sound neighbours, or null unless impulses explain them.
    private static (double Own, double Other)? DenseRates(Sample[] samples, int extreme, int white, int lone, double otherRate)
    {
        bool IsSound(double level) => Math.Abs(level - extreme) >= LevelOf(48, white) && level != white - extreme;
        Sample[] amid = [.. samples.Where(s => s.NorthWest == extreme)];
        Sample[] under = [.. amid.Where(s => IsSound(s.North))];
        Sample[] between = [.. amid.Where(s => IsSound(s.West) && IsSound(s.East))];
        Sample[] spared = [.. between.Where(s => s.Value != extreme)];
        if (spared.Length < 16)
        {
            return null;
        }

        // Print and the edges of true areas run one way or the other, and leave no lone samples. Impulses strike regardless.
        double sparedRate = (double)spared.Length / between.Length;
        double sparedUnder = 1 - (under.Count(s => s.Value == extreme) / Math.Max(under.Length, 1.0));
        bool isIndependent = Math.Abs(sparedUnder - sparedRate) < sparedRate * (0.1 + (3 / Math.Sqrt(spared.Length)))
            && lone + 3 > between.Length * Math.Pow(sparedRate, 6) / 4;

        // What is spared must be a picture: not the tail of clipped grain, nor random impulses on a blank ground.
        bool isPicture = spared.Count(s => Math.Abs(s.Value - extreme) < LevelOf(16, white)) < spared.Length / 8.0
            && between.Count(s => Math.Abs(s.West - s.East) < LevelOf(48, white)) > 0.6 * between.Length;

        // Amid dense salt, true black looks like lone pepper.
        double opposite = (double)spared.Count(s => s.Value == white - extreme) / between.Length;
        return isIndependent && isPicture && sparedRate is > 0.04 and < 0.95
            ? (1 - sparedRate, opposite > 0.1 ? opposite : Math.Min(opposite, otherRate))
            : null;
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

    // The top rows and an gentle spread of the rest, without the plane's rim.
    private static IEnumerable<Sample> Samples(Plane plane)
    {
        int step = Math.Max(plane.Width / 200, 1);
        for (int y = 1; y < plane.Height - 1; y += y < 32 ? 1 : step)
        {
            for (int x = 1; x < plane.Width - 1; x++)
            {
                double[] around = new Surround(plane, x, y).Neighbours;
                yield return new(plane[x, y], around.Min(), around.Max(), around[0], around[1], around[3], around[4]);
            }
        }
    }

    private readonly record struct Sample(
        double Value, double Lowest, double Highest, double NorthWest, double North, double West, double East)
    {
        public double Deviation => Math.Abs(Value - Math.Ceiling((Lowest + Highest) / 2));
    }
}
