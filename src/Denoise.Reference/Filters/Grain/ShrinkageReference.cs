namespace Denoise.Reference;

/// <summary>
/// Wavelet shrinkage of one channel. It splits the channel and pools its bands once, and can then find the grain for any knees.
/// </summary>
internal sealed class ShrinkageReference
{
    private const int Margin = 32;

    // In deviations. The pairs above count for no more than the first, so that a strong edge leaves no noisy trail below it.
    private const double LargestTail = 4, LargestPair = 16;

    // An edge shows in both pools of its direction, and noise by chance in one.
    private const double SiblingWeight = 0.25;

    // The bands that have one share: slopes and curves, for vertical, horizontal and diagonal edges.
    private static readonly Band[][] Groups =
    [
        [new(Tap.Low, Tap.Slope)],
        [new(Tap.Low, Tap.Curve)],
        [new(Tap.Slope, Tap.Low)],
        [new(Tap.Curve, Tap.Low)],
        [Band.Slopes],
        [new(Tap.Slope, Tap.Curve), new(Tap.Curve, Tap.Slope), Band.Curves],
    ];

    private readonly Plane _channel;
    private readonly Plane? _sensitivity;
    private readonly double _pattern;

    // In the order of the knees: each group's bands, its pool for each pair of rows, and what noise alone makes of that.
    private readonly List<(Plane[] Bands, Plane Pool, double Unit)> _entries = [];

    /// <param name="channel">The noisy channel.</param>
    /// <param name="noise">The noise where it is greatest.</param>
    /// <param name="sensitivity">For every fourth row, how many times less than that it is. Null where it is uniform.</param>
    /// <param name="decays">See <see cref="GrainTuning.Decays"/>.</param>
    public ShrinkageReference(Plane channel, GrainProfile noise, Plane? sensitivity, IReadOnlyList<double> decays)
    {
        (_channel, _sensitivity, _pattern) = (channel, sensitivity, noise.Pattern);
        var input = channel.Mirrored(Margin);
        for (int octave = 0; octave < GrainProfile.Octaves; octave++)
        {
            Plane[][] bands = [.. Groups.Select(group => group.Select(band => band.Analyse(input, 1, 1 << octave)).ToArray())];

            // The two diagonal groups share a pool. That of horizontal edges is five columns wide, and the others three.
            int[] Pooled(int group) => group < 4 ? [group] : [4, 5];
            int Radius(int group) => group / 2 == 1 ? 2 : 1;
            double OfNoise(int group) => 2 * ((2 * Radius(group)) + 1)
                * Pooled(group).SelectMany(i => Groups[i]).Sum(band => band.NoiseGain(octave) * noise.In(band, octave));
            for (int i = 0; i < Groups.Length; i++)
            {
                var pool = i == 5 ? _entries[^1].Pool : Pool(
                    [.. Pooled(i).SelectMany(group => bands[group])], octave, Radius(i), decays[i / 2],
                    Math.Max(OfNoise(i), OfNoise(i ^ 1)));
                _entries.Add((bands[i], pool, OfNoise(i) / (1 - decays[i / 2])));
            }

            // Each octave has every other row of the one before, and its taps twice as far apart along them.
            var low = Band.Low.Analyse(input, 1, 1 << octave);
            input = new Plane(low.Width, (low.Height + 1) / 2).Map((x, y) => low[x, 2 * y]);
        }
    }

    /// <summary>The part of each band that does not stand out from the noise around it, added up.</summary>
    /// <param name="tuning">The fitted constants.</param>
    /// <param name="only">The one entry of their tables whose part is wanted, or null for all.</param>
    public Plane Grain(GrainTuning tuning, int? only = null)
    {
        Plane? grain = null;
        for (int octave = only / Groups.Length ?? GrainProfile.Octaves - 1; octave >= 0; octave--)
        {
            List<Plane> parts = [];
            if (grain is { } coarse)
            {
                var spread =
                    _entries[Groups.Length * octave].Bands[0].Map((x, y) => (coarse[x, y / 2] + coarse[x, (y + 1) / 2]) / 2);
                parts.Add(Band.Low.Synthesise(spread, 1, 1 << octave));
            }

            var entries = Enumerable.Range(Groups.Length * octave, Groups.Length).Where(entry => entry == (only ?? entry));
            parts.AddRange(entries.SelectMany(entry => Parts(tuning, entry)));
            grain = GrainComponent.Mix(parts, [.. parts.Select(_ => 1.0)]);
        }

        return _channel.Map((x, y) => grain![x + Margin, y + Margin]);
    }

    private IEnumerable<Plane> Parts(GrainTuning tuning, int entry)
    {
        var (own, sibling) = (_entries[entry], _entries[entry ^ 1]);
        var (knee, ramp) = (tuning.Knees[entry], tuning.Ramps[entry]);
        double ofNoise = Math.Max(own.Unit + (SiblingWeight * sibling.Unit), 1e-9);

        // An unmarked mosaic's colours are in the finest curves.
        double gain = tuning.Gains[entry] * (entry < Groups.Length && entry % 2 == 1 ? 1 - _pattern : 1);
        var share = own.Pool.Map((x, pair) =>
            gain * Math.Clamp((knee - ((own.Pool[x, pair] + (SiblingWeight * sibling.Pool[x, pair])) / ofNoise)) / ramp, 0, 1));
        return Groups[entry % Groups.Length].Zip(own.Bands, (band, plane) =>
            band.Synthesise(plane.Map((x, y) => plane[x, y] * share[x, y / 2]), 1, 1 << (entry / Groups.Length)));
    }

    /// <summary>
    /// For each pair of rows, the mean of two fading sums of magnitudes: one down to the pair, and one to the next.
    /// </summary>
    private Plane Pool(Plane[] bands, int octave, int radius, double decay, double ofNoise)
    {
        var sums = new Plane(bands[0].Width, bands[0].Height / 2);
        int first = ((Margin >> octave) / 2) - 1;
        for (int pair = first; pair < sums.Height; pair++)
        {
            for (int x = 0; x < sums.Width; x++)
            {
                double magnitude = 0;
                foreach (var band in bands)
                {
                    for (int column = x - (radius << octave); column <= x + (radius << octave); column += 1 << octave)
                    {
                        magnitude += Math.Abs(band[column, 2 * pair]) + Math.Abs(band[column, (2 * pair) + 1]);
                    }
                }

                magnitude = Math.Min(magnitude, LargestPair * ofNoise)
                    * (_sensitivity?[Mirror.Reflect(x - Margin, _channel.Width), (((2 * pair) << octave) - Margin) >> 2] ?? 1);
                double Add(double above) => magnitude + Math.Min(decay * above, LargestTail * ofNoise * decay / (1 - decay));

                // The first pair has none above it, so it is pooled three times over.
                sums[x, pair] = pair == first ? Add(Add(Add(0))) : Add(sums[x, pair - 1]);
            }
        }

        return sums.Map((x, pair) => (sums[x, pair] + sums[x, pair + 1]) / 2);
    }
}
