namespace Denoise.Reference;

/// <summary>Finds the grain in one channel: whatever part of each band does not stand out from the noise around it.</summary>
internal sealed class ShrinkageReference
{
    private const int Margin = 32;

    // How many rows above the first one it needs each level's pools start.
    private static readonly int[] WarmUp = [8, 6, 2];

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
    private readonly int[] _rowSpacing;

    private ShrinkageReference(Plane luma, GrainProfile noise, bool halveRows, GrainTuning tuning)
    {
        var brightness = Band.Low.Analyse(luma.Mirrored(Margin), 1, 1);
        _sensitivity = brightness.Map((x, y) => noise.SensitivityAt(GrainProfile.ZoneOf(brightness[x, y - (y % 2)], luma.MaxValue)));
        _rowSpacing = [1, halveRows ? 2 : 1, 4];
        _noise = noise;
        _tuning = tuning;
    }

    /// <param name="channel">The noisy channel.</param>
    /// <param name="luma">Where to read the brightness.</param>
    /// <param name="noise">The noise to remove.</param>
    /// <param name="halveRows">Whether the middle level works on every other row only.</param>
    /// <param name="tuning">The fitted constants.</param>
    public static Plane Denoise(Plane channel, Plane luma, GrainProfile noise, bool halveRows, GrainTuning tuning)
    {
        var grain = new ShrinkageReference(luma, noise, halveRows, tuning).Grain(channel.Mirrored(Margin), 0, Margin);
        return channel.Map((x, y) => channel[x, y] - grain[x + Margin, y + Margin]);
    }

    private Plane Grain(Plane input, int level, int firstRow)
    {
        int columnStep = 1 << level, rowStep = columnStep / _rowSpacing[level];
        List<Plane> parts = [];
        foreach (var group in Groups)
        {
            Plane[] bands = [.. group.Bands.Select(band => band.Analyse(input, rowStep, columnStep))];
            var removed = RemovedShare(group, bands, level, firstRow - (WarmUp[level] * rowStep));
            parts.AddRange(group.Bands.Zip(bands, (band, plane) =>
                band.Synthesise(plane.Map((x, y) => plane[x, y] * removed[x, y]), rowStep, columnStep)));
        }

        if (level + 1 < GrainProfile.Levels)
        {
            int keep = _rowSpacing[level + 1] / _rowSpacing[level];
            var low = Band.Low.Analyse(input, rowStep, columnStep);
            var kept = new Plane(low.Width, (low.Height + keep - 1) / keep).Map((x, y) => low[x, y * keep]);
            var coarse = Grain(kept, level + 1, (firstRow - rowStep) / keep);
            var spread = low.Map((x, y) => double.Lerp(coarse[x, y / keep], coarse[x, (y / keep) + 1], y % keep / (double)keep));
            parts.Add(Band.Low.Synthesise(spread, rowStep, columnStep));
        }

        return parts.Aggregate((sum, part) => sum.Map((x, y) => sum[x, y] + part[x, y]));
    }

    /// <summary>1 where the group's pooled magnitude is that of noise, falling to 0 where it is that of detail.</summary>
    private Plane RemovedShare(Group group, Plane[] bands, int level, int firstPooledRow)
    {
        int columnStep = 1 << level, rowStep = columnStep / _rowSpacing[level];
        double decay = _tuning.Decays[group.Decay];
        var magnitude = bands.Aggregate(bands[0].Map((_, _) => 0), (sum, band) => sum.Map((x, y) => sum[x, y] + Math.Abs(band[x, y])));
        double ofNoise = group.Bands.Sum(band => band.NoiseGain(level) * _noise.In(band, level));

        // The rows above count for four deviations at most, so that a strong edge leaves no noisy trail below it.
        double limit = 4 * ofNoise * _noise.ByBrightness.Max() * decay / (1 - decay);
        var above = new Plane(magnitude.Width, magnitude.Height);
        for (int y = firstPooledRow; y < above.Height; y++)
        {
            for (int x = 0; x < above.Width; x++)
            {
                above[x, y] = magnitude[x, y] + Math.Min(decay * above[x, y - rowStep], limit);
            }
        }

        double weight = (1 + (1 / (1 - decay))) * ((2 * group.Radius) + 1);
        double knee = _tuning.Knees[(3 * level) + group.Curve], ramp = _tuning.Ramps[(3 * level) + group.Curve];
        return magnitude.Map((x, y) =>
        {
            double pool = 0;
            for (int offset = -group.Radius; offset <= group.Radius; offset++)
            {
                pool += above[x + (offset * columnStep), y] + magnitude[x + (offset * columnStep), y + rowStep];
            }

            double deviations = pool / weight * _sensitivity[x, y * _rowSpacing[level]] / Math.Max(ofNoise, 1e-9);
            return Math.Clamp((knee - deviations) / ramp, 0, 1);
        });
    }

    /// <summary>Bands that share one pool, with their place in the tuning, and how many columns the pool takes each side.</summary>
    private sealed record Group(Band[] Bands, int Curve, int Decay, int Radius);
}
