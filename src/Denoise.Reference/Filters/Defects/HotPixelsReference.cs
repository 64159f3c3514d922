namespace Denoise.Reference;

/// <summary>
/// The <c>hot-pixels</c> filter. Optics spread a star over the adjacent pixels, and a defect leaves them at the background.
/// </summary>
public static class HotPixelsReference
{
    private static readonly (int X, int Y)[] Nearest = [(-1, 0), (1, 0), (0, -1), (0, 1)];
    private static readonly (int X, int Y)[] Corners = [(-1, -1), (1, -1), (-1, 1), (1, 1)];
    private static readonly (int X, int Y)[] Directions = [.. Nearest, .. Corners];

    /// <param name="picture">The picture.</param>
    /// <param name="k">How many deviations a pixel must stand out by.</param>
    /// <param name="sigma">The noise on the 8-bit scale, or null to estimate it for each colour and band of brightness.</param>
    public static ReferencePicture Apply(ReferencePicture picture, double k = 4, double? sigma = null) => Apply(
        picture,
        k,
        atNight: false,
        plane => sigma is { } given ? [.. Enumerable.Repeat(given * plane.MaxValue / 255, 4)] : EstimateNoise(plane));

    /// <summary>As in <c>auto</c>: only on colours of which nine tenths are in the darkest band.</summary>
    public static ReferencePicture ApplyAtNight(ReferencePicture picture, double strength = 1) => strength == 0 ? picture : Apply(
        picture,
        Math.Max(4 / strength, 3),
        atNight: true,
        plane => Samples(plane) is var all && 10 * all.Count(sample => sample.Band == 0) > 9 * all.Length
            ? EstimateNoise(plane) : null);

    private static ReferencePicture Apply(ReferencePicture picture, double k, bool atNight, Func<Plane, double[]?> noiseOf) =>
        picture.Model == ChannelModel.Bayer
            ? ReferencePicture.FromMosaic(
                Apply(picture.ToMosaic(), spacing: 2, k, allowsHalo: false, [.. picture.Channels.Select(noiseOf)]))
            : picture.MapChannels(plane => Apply(plane, spacing: 1, k, allowsHalo: !atNight, [noiseOf(plane)]));

    private static Plane Apply(Plane plane, int spacing, double k, bool allowsHalo, double[]?[] noise) => plane.Map((x, y) =>
    {
        if (noise[(y % spacing * 2) + (x % spacing)] is not { } deviations)
        {
            return plane[x, y];
        }

        double At((int X, int Y) direction, int steps) =>
            Surround.Mirrored(plane, x + (direction.X * steps), y + (direction.Y * steps));

        double level = Math.Ceiling(Nearest.Select(to => At(to, spacing)).ToArray().Median());
        double deviation = deviations[Band(level, plane.MaxValue)];
        double sigma = Math.Floor(deviation + 0.5);

        // A cold pixel is a hot one of the negative.
        int sign = plane[x, y] < level ? -1 : 1;
        double[] ranked = [.. Directions.Select(to => sign * At(to, spacing)).Order()];

        // The highest neighbour may be a second defect, unless a line goes on beyond it.
        double line = Directions.Max(to => Math.Min(sign * At(to, spacing), sign * At(to, 2 * spacing)));
        double excess = (sign * plane[x, y]) - Math.Max(ranked[6], line), spread = ranked[6] - ranked[1];
        bool standsOut = excess > Math.Floor((k * deviation) + 0.5) && excess > spread + sigma;

        // A star lifts the median into a band whose noise was measured on stars, so rises are judged by the background's.
        double background = Directions.Select(to => At(to, spacing)).Order().ElementAt(1);
        double riseSigma = Math.Floor(deviations[Band(background, plane.MaxValue)] + 0.5);

        // Each adjacent pixel against the next of its own colour.
        double[] Rises((int X, int Y)[] directions) =>
            [.. directions.Select(to => Math.Max(sign * (At(to, 1) - At(to, 1 + spacing)), 0)).Order()];
        double rise = Math.Ceiling(Rises(Nearest).Median());

        // A star's flank has one bright neighbour, as half of a pair has, and a raised corner as well.
        bool isFlank = Rises(Nearest)[3] > Math.Floor(excess / 2) && Rises(Corners)[3] > Math.Floor(excess / 4) + (2 * riseSigma);
        double allowedRise = Math.Max(Math.Floor(excess / 16) + riseSigma, allowsHalo ? Math.Floor(excess / 8) : 0);
        return standsOut && !isFlank && rise <= allowedRise ? level : plane[x, y];
    });

    // Shot noise grows with the light: the bands end at an eighth, a quarter and half of white.
    private static int Band(double level, int white) => ((int[])[8, 4, 2]).Count(part => level > white / part);

    // |4c − the nearest four| on a grid.
    private static (int Band, double Miss)[] Samples(Plane plane)
    {
        int step = (plane.Width / 256) | 1;
        return
        [
            .. from y in Enumerable.Range(0, plane.Height)
               where y % (4 * step) == 1 && y < plane.Height - 1
               from x in Enumerable.Range(0, plane.Width)
               where x % step == 0 && x > 0 && x < plane.Width - 1
               let sum = Nearest.Sum(to => plane[x + to.X, y + to.Y])
               select (Band(Math.Floor(sum / 4), plane.MaxValue), Math.Abs((4 * plane[x, y]) - sum)),
        ];
    }

    // From the upper quartile, which black clipped at 0 still reaches.
    private static double[] EstimateNoise(Plane plane)
    {
        var samples = Samples(plane);
        return
        [
            .. Enumerable.Range(0, 4).Select(band =>
            {
                var own = samples.Where(sample => sample.Band == band).ToArray();
                double[] misses = [.. (own.Length >= 100 ? own : samples).Select(sample => sample.Miss).Order()];
                double quartile = misses.Length == 0 ? 0 : misses[misses.Length * 3 / 4];

                // To four significant bits. A Gaussian's quartile is 1.15 deviations of √20·σ.
                double unit = Math.Pow(2, Math.Max(Math.Floor(Math.Log2(quartile)) - 3, 0));
                double sigma = ((Math.Floor(quartile / unit) * unit) + ((unit - 1) / 2)) / 5.14;
                return Math.Max(sigma, Math.Max(1, plane.MaxValue / 1024.0));
            }),
        ];
    }
}
