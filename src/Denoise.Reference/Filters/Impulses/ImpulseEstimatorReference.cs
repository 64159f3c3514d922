namespace Denoise.Reference;

/// <summary>
/// Measures impulses where the eight neighbours leave no doubt. Impulses strike independently, so the rate there is the
/// rate everywhere, and texture and saturated areas are never asked. The library's <c>ImpulseTuning</c> explains the numbers.
/// </summary>
internal sealed class ImpulseEstimatorReference
{
    private readonly Sample[] samples;
    private readonly SampleRange range;
    private readonly int countStep;

    private ImpulseEstimatorReference(Sample[] samples, int countStep)
    {
        (this.samples, this.countStep) = (samples, countStep);
        range = new((int)samples.Min(s => s.Value), (int)samples.Max(s => s.Value));
    }

    private double Off => range.Parts(48);

    private double Beside => Math.Max(range.Parts(16) - 1, countStep);

    /// <summary>The reading of one of a sensor's colours.</summary>
    public static ImpulseReading Measure(Sensor sensor, int color)
    {
        Sample[] samples = [.. Samples(sensor, color)];
        return (samples.Length == 0 ? null : new ImpulseEstimatorReference(samples, sensor.CountStep).Read())
            ?? new(ImpulseModel.None, 0);
    }

    private ImpulseReading? Read()
    {
        if (range.Span < 15 * countStep)
        {
            return null;
        }

        Extreme black = At(level => level - range.Black), white = At(level => range.White - level);
        double pepper = SparseRate(black, white), salt = SparseRate(white, black);
        bool mostlyWhite = white.All > black.All;
        if (mostlyWhite)
        {
            (salt, pepper) = DenseRates(white, black, pepper) ?? (salt, pepper);
        }
        else
        {
            (pepper, salt) = DenseRates(black, white, salt) ?? (pepper, salt);
        }

        // Dense dots with no grey between them are dithering.
        double extremes = Math.Min(pepper + salt, 1);
        if (extremes > 0.2 && black.All + white.All == samples.Length)
        {
            return null;
        }

        Sample[] gentle = [.. samples.Where(s => s.Highest - s.Lowest < range.Parts(64))];
        Sample[] flat = [.. gentle.Where(s => s.Highest - s.Lowest < range.Parts(24))];
        bool isFlat = flat.Length >= Math.Max(gentle.Length / 8.0, 64);
        Sample[] calm = isFlat ? flat : gentle;
        Sample[] off = [.. calm.Where(IsOff)];
        Sample[] farOff = [.. off.Where(s => s.Miss >= range.Parts(96))];
        double total = Math.Max(calm.Length, 1), far = WithoutStars(farOff), near = Math.Max(WithoutStars(off) - far, 0);

        // Grain and texture thin out fast with distance. Impulses do not.
        bool isBeyondGrain = far * total > 2 * (near + far) * (near + far);
        double clipped = (double)Math.Max(black.All, white.All) / samples.Length;
        Sample[] gentleOff = [.. gentle.Where(IsOff)];
        bool hasOutliers = far >= 5 && far / total >= (isFlat ? 0.0001 : 0.001)
            && ((2 - (1.6 * clipped)) * far > near || (isBeyondGrain && (4 * far > near || far / total > 0.001)))
            && !IsPattern(gentleOff.Length, gentleOff.Count(s => s.FromNextButOne <= s.Miss / 2), gentle.Length);
        double random = hasOutliers ? (far + Math.Min(near, 1.5 * far)) / total / 0.66 : 0;

        ImpulseReading reading;
        if (extremes > Math.Min(8 * random, 0.3))
        {
            // A dark picture is only assumed to have pepper.
            bool showsPepper = black.Clear >= white.Clear / 8.0 || white.Lone.Length == 0;
            reading = new(ImpulseModel.SaltAndPepper, extremes)
            {
                Pepper = pepper,
                Salt = salt,
                MostlyWhite = mostlyWhite,
                DarkShare = showsPepper ? pepper / (pepper + salt) : 0,
            };
        }
        else if (hasOutliers)
        {
            int bits = int.Log2(range.White / countStep) + 1, top = range.TopBit;
            int oneBit = farOff.Count(s => Math.Min(Math.Abs(s.Miss - top), Math.Abs(s.Miss - (top / 2))) < range.Parts(12));
            reading = oneBit > 0.55 * farOff.Length && bits >= 8
                ? new(ImpulseModel.BitErrors, 1 - Math.Pow(1 - (far / total), bits))
                : new(ImpulseModel.RandomValued, Math.Min(random + extremes, 1));
            reading = reading with { DarkShare = (double)off.Count(s => s.Value <= s.Lowest) / off.Length };
        }
        else
        {
            return null;
        }

        double close = calm.Count(s => s.Miss < range.Parts(8)) / total;
        double moved = reading.Model == ImpulseModel.BitErrors ? 5 * far / total : reading.Density;
        return reading with { Range = range, Grain = moved > 0.35 || calm.Length < 64 ? 0 : Grain(close / (1 - moved)) };
    }

    private bool IsOff(Sample sample) => sample.Value > range.Black && sample.Value < range.White && sample.Miss >= Off;

    private Extreme At(Func<double, double> distance)
    {
        Sample[] clear = [.. samples.Where(s => Math.Min(distance(s.Lowest), distance(s.Highest)) >= Off)];
        return new(
            distance,
            samples.Count(s => distance(s.Value) == 0),
            clear.Length,
            [.. clear.Where(s => distance(s.Value) == 0)],
            clear.Count(s => distance(s.Value) > 0 && distance(s.Value) <= Beside));
    }

    // Where one extreme has few places to show, the other speaks for it.
    private double SparseRate(Extreme own, Extreme other) =>
        own.Clear >= other.Clear / 8.0 ? LoneRate(own) : Math.Min(LoneRate(other), (double)own.All / samples.Length);

    // The share at an extreme, if it stands out from those beside it and is no halftone.
    private static double LoneRate(Extreme extreme)
    {
        double lone = WithoutStars(extreme.Lone), rate = (lone - (extreme.Beside / 2.0)) / extreme.Clear;
        return lone >= 5 && lone > 2 * extreme.Beside && rate is >= 0.0001 and < 0.6
            && !IsPattern(extreme.Lone.Length, extreme.Lone.Count(s => s.FromNextButOne == 0), extreme.Clear) ? rate : 0;
    }

    // The colours of an unmarked mosaic repeat two samples to each side, and impulses do so only by chance.
    private static bool IsPattern(int outliers, int repeated, int asked)
    {
        double byChance = outliers * Math.Pow(Math.Min(outliers / Math.Max(asked, 1.0), 0.6), 2);
        return repeated > byChance + (3 * Math.Sqrt(byChance + 1)) + (outliers / 8.0);
    }

    // The rates of an extreme and of the other one between two sound neighbours, or null unless impulses explain them.
    private (double Own, double Other)? DenseRates(Extreme own, Extreme other, double otherRate)
    {
        bool IsSound(double level) => own.Distance(level) >= Off && own.Distance(level) < range.Span;
        Sample[] amid = [.. samples.Where(s => own.Distance(s.NorthWest) <= 0)];
        Sample[] under = [.. amid.Where(s => IsSound(s.North))];
        Sample[] aslant = [.. amid.Where(s => IsSound(s.NorthEast))];
        Sample[] between = [.. amid.Where(s => IsSound(s.West) && IsSound(s.East))];
        double[] spared = [.. between.Select(s => own.Distance(s.Value)).Where(distance => distance > 0)];
        if (own.Clear >= Math.Max(other.Clear / 4.0, 400) || spared.Length < 16)
        {
            return null;
        }

        // Print and the edges of true areas run one way or the other, and thin strokes leave no sample clear or lone.
        double sparedRate = (double)spared.Length / between.Length;
        double Spared(Sample[] some) => 1 - (some.Count(s => own.Distance(s.Value) == 0) / Math.Max(some.Length, 1.0));
        static bool Agrees(double rate, double expected, int count) =>
            Math.Abs(rate - expected) < expected * (0.1 + (3 / Math.Sqrt(Math.Max(count, 1))));
        bool isIndependent = Agrees(Spared(under), sparedRate, spared.Length)
            && Agrees(Spared(aslant), Spared(under), under.Count(s => own.Distance(s.Value) > 0))
            && own.Lone.Length + 3 > between.Length * Math.Pow(sparedRate, 6) / 4
            && (own.Clear + 3) * (1 - sparedRate) > between.Length * Math.Pow(sparedRate, 6) / 4;

        // What is spared must be a picture: not the tail of clipped grain, nor random impulses on a blank ground.
        bool isPicture = spared.Count(distance => distance <= Beside) < spared.Length / 8.0
            && between.Count(s => Math.Abs(s.West - s.East) < Off) > 0.6 * between.Length;

        // Amid dense salt, true black looks like lone pepper.
        double opposite = (double)spared.Count(distance => distance == range.Span) / between.Length;
        return isIndependent && isPicture && sparedRate is > 0.04 and < 0.95
            ? (1 - sparedRate, opposite > 0.1 ? opposite : Math.Min(opposite, otherRate))
            : null;
    }

    // Chance raises and lowers an impulse's adjacent pixels equally often, so a surplus of raised ones is stars.
    private static double WithoutStars(Sample[] outliers)
    {
        int surplus = outliers.Sum(s => s.HaloSign);
        return surplus > 2 * Math.Sqrt(outliers.Length) ? Math.Max(outliers.Length - (1.25 * surplus), 0) : outliers.Length;
    }

    // The deviation of a Gaussian that leaves this share of the samples within 8 parts of their neighbours.
    private static double Grain(double share) =>
        Math.Clamp(Math.Floor((5.8 * Math.Sqrt(Math.Max((1 / (share * share)) - 1, 0))) - 4), 0, 26);

    // The top rows and some of the rest, without the plane's rim.
    private static IEnumerable<Sample> Samples(Sensor sensor, int color)
    {
        Plane plane = sensor.Colors[color];
        int step = Math.Max(plane.Width / 200, 1);
        for (int y = 1; y < plane.Height - 1; y += y < 32 ? 1 : step)
        {
            for (int x = 1; x < plane.Width - 1; x++)
            {
                var around = new Surround(plane, x, y);
                double[] n = around.Neighbours;
                double Other(int right) => Surround.Mirrored(sensor.Colors[color ^ 1], x + (color % 2) + right, y);

                // The adjacent pixels against the next ones out: the corners, or in a mosaic the next of the other colour.
                double halo = sensor.Spacing == 1
                    ? around.Nearest - around.Down(around.Up(n[0], n[2]), around.Up(n[5], n[7]))
                    : around.Up(Other(-1), Other(0)) - around.Up(Other(-2), Other(1));
                double Apart(int right) => Math.Abs(plane[x, y] - Surround.Mirrored(plane, x + right, y));
                yield return new(
                    plane[x, y], n.Min(), n.Max(), n[0], n[1], n[2], n[3], n[4], halo, Math.Max(Apart(-2), Apart(2)));
            }
        }
    }

    /// <summary>The samples at black or at white: all of them, and then those whose eight neighbours are clear of it.</summary>
    private sealed record Extreme(Func<double, double> Distance, int All, int Clear, Sample[] Lone, int Beside);

    private readonly record struct Sample(
        double Value, double Lowest, double Highest, double NorthWest, double North, double NorthEast, double West, double East,
        double Halo, double FromNextButOne)
    {
        public double Miss => Math.Abs(Excess);

        /// <summary>
        /// For a bright sample, 1 if its adjacent pixels are raised as a star's are, and −1 if they are as much lowered.
        /// </summary>
        public int HaloSign => Excess > 0 && Math.Abs(Halo) > Excess / 16 ? Math.Sign(Halo) : 0;

        private double Excess => Value - Math.Ceiling((Lowest + Highest) / 2);
    }
}
