namespace Denoise.Reference;

/// <summary>
/// The <c>hot-pixels</c> filter. Optics spread a star over the adjacent pixels, and a defect leaves them at the background.
/// The library's <c>HotPixelTuning</c> explains the numbers.
/// </summary>
public sealed class HotPixelsReference
{
    private readonly double k;
    private readonly double? givenSigma;
    private readonly bool sparesTexture;

    private HotPixelsReference(double k, double? sigma, bool sparesTexture) =>
        (this.k, givenSigma, this.sparesTexture) = (k, sigma, sparesTexture);

    /// <param name="picture">The picture.</param>
    /// <param name="k">How many deviations a pixel must stand out by.</param>
    /// <param name="sigma">The noise on the 8-bit scale, or null to measure it round each pixel.</param>
    public static ReferencePicture Apply(ReferencePicture picture, double k = 4, double? sigma = null) =>
        new HotPixelsReference(k, sigma, sparesTexture: false).Filter(picture);

    /// <summary>As in <c>auto</c>, where a speck in texture stays.</summary>
    public static ReferencePicture ApplyUnasked(ReferencePicture picture, double strength = 1) => strength == 0
        ? picture
        : new HotPixelsReference(Math.Clamp(4 / strength, 3, ushort.MaxValue), sigma: null, sparesTexture: true).Filter(picture);

    private static double Level(double signed) => Math.Floor(Math.Abs(signed) + 0.5);

    private static double Excess(Patch at) => at.Center - at.Square(at.Spacing).Median();

    private ReferencePicture Filter(ReferencePicture picture) => picture.Model == ChannelModel.Rgb
        ? FilterInColor(picture)
        : Sensor.MapEach(picture, sensor => sensor.Pixels.Map((x, y) =>
            Suspect(sensor, x, y) is { } at && Defect(at) is { } level ? Level(level) : sensor.Pixels[x, y]));

    // Repairs overlap, and a later one stands.
    private ReferencePicture FilterInColor(ReferencePicture picture)
    {
        int countStep = new Sensor([picture.Channels[0]]).CountStep;
        Sensor[] sensors = [.. picture.Channels.Select(plane => new Sensor([plane], countStep))];
        var made = picture.MapChannels(plane => plane.Map((x, y) => plane[x, y]));
        var suspects =
            from y in Enumerable.Range(0, picture.Channels[0].Height)
            from color in Enumerable.Range(0, 3)
            from x in Enumerable.Range(0, picture.Channels[0].Width)
            select (Color: color, At: Suspect(sensors[color], x, y));
        foreach (var (color, at) in suspects)
        {
            if (at is null)
            {
                continue;
            }

            int[] otherColors = [(color + 1) % 3, (color + 2) % 3];
            Patch[] others = [.. otherColors.Select(other => at with { Sensor = sensors[other] })];
            double? dot = Dot(at, others), level = dot ?? (Excess(at) >= others.Max(Excess) ? Defect(at) : null);
            if (level is null)
            {
                continue;
            }

            foreach (var to in Patch.Offsets(dot is null ? 0 : 1).Where(at.Holds))
            {
                made.Channels[color][at.X + to.X, at.Y + to.Y] = Level(level.Value);
            }

            foreach (var (other, there) in otherColors.Zip(others).Where(pair => 3 * Excess(pair.Second) >= Excess(at)))
            {
                made.Channels[other][at.X, at.Y] = Level(there.Nearest);
            }
        }

        return made;
    }

    private double NoiseSum(Patch at) => givenSigma is { } sigma
        ? Math.Min(
            Math.Floor((Math.Max(at.Sensor.Pixels.Native(sigma), 1) / Sensor.Deviation(1)) + 0.5), at.Sensor.Pixels.MaxValue)
        : at.Sensor.NoiseSum(at.X, at.Y);

    private double Sigma(Patch at) => Sensor.Deviation(NoiseSum(at));

    // k counts from the brighter neighbours, which noise puts one deviation above the median.
    private double Threshold(Patch at) => Math.Floor((16 * (k + 1)) + 0.5) / 16 * Sigma(at);

    // A suspect stands out from a neighbour in its row and from one in its column. A dark one is judged on the negative.
    private Patch? Suspect(Sensor sensor, int x, int y)
    {
        var at = new Patch(sensor, x, y);
        int step = sensor.Spacing;
        double west = at[-step, 0], east = at[step, 0], north = at[0, -step], south = at[0, step];
        double bright = at.Center - Math.Max(Math.Min(west, east), Math.Min(north, south));
        double dark = Math.Min(Math.Max(west, east), Math.Max(north, south)) - at.Center;
        double gain = Math.Min(Math.Floor(14 * (k + 1) * Sensor.Deviation(1)), 255) / 16;
        return Math.Max(bright, dark) > gain * NoiseSum(at) ? at with { Sign = at.Center < at.Nearest ? -1 : 1 } : null;
    }

    private double? Defect(Patch at)
    {
        int step = at.Spacing;
        double[] around = at.Square(step), means = at.Opposites((step, 0), (0, step), (step, step), (step, -step));
        double ground = around.Median(), excess = at.Center - ground;
        bool isLone = excess > 4 * (means[3] - means[0]) && at.Center - around[7] > excess / 4;
        if (excess <= Threshold(at) || (!isLone && excess <= 1.5 * Patch.Spread(around)))
        {
            return null;
        }

        // A speck that partly raises a neighbour, or repeats as a colour of an unmarked mosaic does, may belong to smooth ground.
        bool isPlain = (around[7] - ground) / excess is <= 0.375 or >= 0.75 && at.Square(2)[5] - ground <= 0.375 * excess;
        double leastStep = isPlain ? 0.375 * excess : 0;
        int cluster = isLone ? 1 : at.ClusterSize(ground + (excess / 2));
        bool stays = cluster > 3 || (cluster > 1 && excess <= 2 * Threshold(at)) || CompactSourceReference.Covers(at, Sigma(at))
            || (sparesTexture && (cluster > 1 || IsRough(at, excess)) && IsTextured(at, ground, Sigma(at), leastStep))
            || (sparesTexture && !isLone && around.Count(level => Math.Abs(level - ground) > 3 * Sigma(at)) >= 3)
            || OverlayReference.Covers(at);
        return stays ? null : cluster == 1 ? at.Nearest : ground;
    }

    // Demosaicing spreads a defect over 3×3 pixels as optics spread a star, but in one colour alone.
    private double? Dot(Patch at, Patch[] others)
    {
        static double Light(Patch it) => it.Center + it[-1, 0] + it[1, 0] + it[0, -1] + it[0, 1] - (5 * it.Square(2).Median());
        double ground = at.Square(2).Median(), excess = at.Center - ground;
        bool isPeak = excess > 2 * Threshold(at) && Excess(at) > Math.Max(Threshold(at), Patch.Spread(at.Square(1)))
            && at.Center >= at.Square(1)[7] && at.Nearest - ground > excess / 8;
        bool isDot = isPeak
            && Patch.Offsets(2).Except(Patch.Offsets(1)).Count(to => at[to.X, to.Y] > ground + (excess / 4)) <= 3
            && Light(at) > 3 * Math.Max(others.Max(Light), 0)
            && !IsTextured(at, ground, Math.Max(Sigma(at), excess / 32), leastStep: excess / 8) && !OverlayReference.Covers(at);
        return isDot ? ground : null;
    }

    // By the twists of the twelve 2×2 cells that surround the four which hold the centre.
    private static bool IsRough(Patch at, double excess)
    {
        int step = at.Spacing;
        return 5 <= Patch.Offsets(2 * step, step)
            .Where(to => Math.Max(to.X, to.Y) <= step && (Math.Min(to.X, to.Y) < -step || Math.Max(to.X, to.Y) == step))
            .Select(to => at[to.X, to.Y] - at[to.X + step, to.Y] - at[to.X, to.Y + step] + at[to.X + step, to.Y + step])
            .Count(twist => 10 * Math.Abs(twist) >= excess);
    }

    // Smooth relief has no steps. A few pixels that are nearly as bright as a hot one may be hot too.
    private static bool IsTextured(Patch at, double ground, double sigma, double leastStep)
    {
        double StepInward(int x, int y) => Math.Max(
            Math.Abs(at[x, y] - at[x - (2 * Math.Sign(x)), y]), Math.Abs(at[x, y] - at[x, y - (2 * Math.Sign(y))]));
        double[] strays =
        [
            .. Patch.Offsets(8, step: 2).Where(to => to.X != 0 && StepInward(to.X, to.Y) >= leastStep)
                .Select(to => at[to.X, to.Y] - ground).Where(rise => Math.Abs(rise) > 3 * sigma),
        ];
        int peers = at.Sign < 0 ? 0 : strays.Count(rise => rise >= 0.75 * (at.Center - ground));
        return strays.Length - Math.Min(peers, 4) >= 6;
    }
}
