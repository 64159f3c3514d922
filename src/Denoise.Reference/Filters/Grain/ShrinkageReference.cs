namespace Denoise.Reference;

/// <summary>Finds the grain in one channel: whatever part of each band does not stand out from the noise around it.</summary>
internal sealed class ShrinkageReference
{
    private const int Margin = 32;

    // How many rows of its own above the picture each level's pools start.
    private static readonly int[] WarmUp = [8, 8, 4];

    private static readonly Group[] Groups =
    [
        new([new(Tap.Low, Tap.Slope)], Curve: 0, Decay: 0, Radius: 1),
        new([new(Tap.Low, Tap.Curve)], Curve: 1, Decay: 0, Radius: 1),
        new([new(Tap.Slope, Tap.Low)], Curve: 0, Decay: 1, Radius: 2),
        new([new(Tap.Curve, Tap.Low)], Curve: 1, Decay: 1, Radius: 2),
        new([Band.Slopes, new(Tap.Slope, Tap.Curve), new(Tap.Curve, Tap.Slope), Band.Curves], Curve: 2, Decay: 2, Radius: 1),
    ];

    private readonly GrainProfile _noise;
    private readonly GrainTuning _tuning;
    private readonly Plane _sensitivity;

    private ShrinkageReference(Plane luma, GrainProfile noise, GrainTuning tuning)
    {
        var brightness = Band.Low.Analyse(luma.Mirrored(Margin), 1, 1);
        _sensitivity = brightness.Map((x, y) => noise.SensitivityAt(GrainProfile.ZoneOf(brightness[x, y], luma.MaxValue)));
        _noise = noise;
        _tuning = tuning;
    }

    /// <param name="channel">The noisy channel.</param>
    /// <param name="luma">Where to read the brightness.</param>
    /// <param name="noise">The noise to remove.</param>
    /// <param name="tuning">The fitted constants.</param>
    public static Plane Denoise(Plane channel, Plane luma, GrainProfile noise, GrainTuning tuning)
    {
        var grain = new ShrinkageReference(luma, noise, tuning).Grain(channel.Mirrored(Margin), level: 0);
        return channel.Map((x, y) => channel[x, y] - grain[x + Margin, y + Margin]);
    }

    /// <summary>Each level has every other row of the one before, and its taps twice as far apart along them.</summary>
    private Plane Grain(Plane input, int level)
    {
        int columnStep = 1 << level;
        List<Plane> parts = [];
        foreach (var group in Groups)
        {
            Plane[] bands = [.. group.Bands.Select(band => band.Analyse(input, 1, columnStep))];
            var removed = RemovedShare(group, bands, level, (Margin >> level) - WarmUp[level]);
            parts.AddRange(group.Bands.Zip(bands, (band, plane) =>
                band.Synthesise(plane.Map((x, y) => plane[x, y] * removed[x, y / 2]), 1, columnStep)));
        }

        if (level + 1 < GrainProfile.Levels)
        {
            var low = Band.Low.Analyse(input, 1, columnStep);
            var kept = new Plane(low.Width, (low.Height + 1) / 2).Map((x, y) => low[x, 2 * y]);
            var coarse = Grain(kept, level + 1);
            var spread = low.Map((x, y) => (coarse[x, y / 2] + coarse[x, (y + 1) / 2]) / 2);
            parts.Add(Band.Low.Synthesise(spread, 1, columnStep));
        }

        return parts.Aggregate((sum, part) => sum.Map((x, y) => sum[x, y] + part[x, y]));
    }

    /// <summary>For each pair of rows: 1 where the group's pooled magnitude is that of noise, falling to 0 for detail.</summary>
    private Plane RemovedShare(Group group, Plane[] bands, int level, int firstPooledRow)
    {
        double decay = _tuning.Decays[group.Decay];
        double ofNoise = 2 * group.Bands.Sum(band => band.NoiseGain(level) * _noise.In(band, level));

        // The pairs above count for four deviations at most, so that a strong edge leaves no noisy trail below it.
        double limit = 4 * ofNoise * _noise.ByBrightness.Max() * decay / (1 - decay);
        var columns = new Plane(bands[0].Width, bands[0].Height / 2);
        for (int pair = firstPooledRow / 2; pair < columns.Height; pair++)
        {
            for (int x = 0; x < columns.Width; x++)
            {
                columns[x, pair] = Math.Min(decay * columns[x, pair - 1], limit);
                foreach (var band in bands)
                {
                    columns[x, pair] += Math.Abs(band[x, 2 * pair]) + Math.Abs(band[x, (2 * pair) + 1]);
                }
            }
        }

        double poolOfNoise = Math.Max(ofNoise * ((2 * group.Radius) + 1) / (1 - decay), 1e-9);
        double knee = _tuning.Knees[(3 * level) + group.Curve], ramp = _tuning.Ramps[(3 * level) + group.Curve];
        return columns.Map((x, pair) =>
        {
            double pool = 0;
            for (int offset = -group.Radius; offset <= group.Radius; offset++)
            {
                pool += columns[x + (offset << level), pair];
            }

            return Math.Clamp((knee - (pool / poolOfNoise * _sensitivity[x, (2 * pair) << level])) / ramp, 0, 1);
        });
    }

    /// <summary>
    /// Bands that share one pool, with their place in the tuning, and how many columns the pool takes each side.
    /// </summary>
    private sealed record Group(Band[] Bands, int Curve, int Decay, int Radius);
}
