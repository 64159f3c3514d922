namespace Denoise.Reference;

/// <summary>
/// Wavelet shrinkage of one channel. It splits the channel and pools its bands once, and can then find the grain for any knees.
/// </summary>
internal sealed class ShrinkageReference
{
    private const int Margin = OctavePools.Margin;

    // An edge shows in both pools of its direction, and noise by chance in one.
    private const double SiblingWeight = 0.25;

    // In deviations, the tilt from which its share applies in full.
    private const double FullTilt = 1.4;

    // What the diagonal slopes hand to the curves, against what the curves hand to them.
    private const double TiltedCurveWeight = 0.25;

    private static readonly Band VerticalSlopes = new(Tap.Low, Tap.Slope), VerticalCurves = new(Tap.Low, Tap.Curve);
    private static readonly Band HorizontalSlopes = new(Tap.Slope, Tap.Low), HorizontalCurves = new(Tap.Curve, Tap.Low);
    private static readonly Band[] MixedBands = [new(Tap.Slope, Tap.Curve), new(Tap.Curve, Tap.Slope)];

    private readonly Plane _channel;

    // In the order of the knees.
    private readonly List<Entry> _entries = [];

    /// <param name="channel">The noisy channel.</param>
    /// <param name="noise">The noise where it is greatest.</param>
    /// <param name="sensitivity">For every fourth row, how many times less than that it is. Null where it is uniform.</param>
    /// <param name="decays">See <see cref="GrainTuning.Decays"/>.</param>
    public ShrinkageReference(Plane channel, GrainProfile noise, Plane? sensitivity, IReadOnlyList<double> decays)
    {
        _channel = channel;
        var input = channel.Mirrored(Margin);
        for (int octave = 0; octave < GrainProfile.Octaves; octave++)
        {
            AddEntries(new OctavePools(input, octave, noise, sensitivity), octave, decays, noise.Pattern);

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
        for (int octave = _entries[only ?? _entries.Count - 1].Octave; octave >= 0; octave--)
        {
            int[] entries = [.. Enumerable.Range(0, _entries.Count).Where(entry => _entries[entry].Octave == octave)];
            List<Plane> parts = [];
            if (grain is { } coarse)
            {
                var spread = _entries[entries[0]].Bands[0].Values.Map((x, y) => (coarse[x, y / 2] + coarse[x, (y + 1) / 2]) / 2);
                parts.Add(Band.Low.Synthesise(spread, 1, 1 << octave));
            }

            parts.AddRange(entries.Where(entry => entry == (only ?? entry)).SelectMany(entry => Parts(tuning, entry)));
            grain = GrainComponent.Mix(parts, [.. parts.Select(_ => 1.0)]);
        }

        return _channel.Map((x, y) => grain![x + Margin, y + Margin]);
    }

    private IEnumerable<Plane> Parts(GrainTuning tuning, int index)
    {
        var entry = _entries[index];
        var (knee, ramp, gain) = (tuning.Knees[index], tuning.Ramps[index], tuning.Gains[index] * entry.Weight);
        var share = entry.Pool.Map((x, pair) => gain * Math.Clamp((knee - entry.Pool[x, pair]) / ramp, 0, 1));
        return entry.Bands.Select(
            band => band.Band.Synthesise(band.Values.Map((x, y) => band.Values[x, y] * share[x, y / 2]), 1, 1 << entry.Octave));
    }

    private void AddEntries(OctavePools pools, int octave, IReadOnlyList<double> decays, double pattern)
    {
        bool hasCurves = octave < GrainProfile.Octaves - 1;
        Band[] diagonalCurves = octave == 0 ? [.. MixedBands, Band.Curves] : hasCurves ? MixedBands : [];
        Pool[] all = pools.OfMagnitudes(
        [
            new([VerticalSlopes], [1, 2, 1], decays[0], Ahead: 0.25),
            new([HorizontalSlopes], [1, 0, 1, 0, 1], decays[1], Ahead: 0.25),
            new([Band.Slopes, .. diagonalCurves], hasCurves ? [0.5, 0.5, 0.5] : [1, 1, 1], decays[2], Ahead: 0.5),
            .. hasCurves
                ? (PoolShape[])
                [
                    new([VerticalCurves], [1, 1, 1], decays[2], Ahead: 0.5),
                    new([HorizontalCurves], [1, 0, 1, 0, 1], decays[2], Ahead: 0.5),
                ]
                : [],
        ]);
        var (vertical, horizontal, diagonal) = (all[0], all[1], all[2]);
        Add(hasCurves ? vertical.Plus(all[3], SiblingWeight) : vertical, [VerticalSlopes]);
        Add(hasCurves ? horizontal.Plus(all[4], SiblingWeight) : horizontal, [HorizontalSlopes]);
        Add(diagonal, [Band.Slopes]);
        if (!hasCurves)
        {
            return;
        }

        // An unmarked mosaic's colours are in the finest curves.
        double weight = octave == 0 ? 1 - pattern : 1;
        var tilt = pools.OfTilt(VerticalSlopes, HorizontalSlopes, decays[2]);
        var relief = new Pool(tilt.Sums.Map((x, pair) => -Math.Abs(tilt.Sums[x, pair])), 0);
        double reliefWeight = octave == 0 ? 0.5 : 1;
        Add(all[3].Plus(vertical, SiblingWeight).Plus(relief, reliefWeight), [VerticalCurves], weight);
        Add(all[4].Plus(horizontal, SiblingWeight).Plus(relief, reliefWeight), [HorizontalCurves], weight);

        // A diagonal edge ties its diagonal slopes to its curves. What breaks the tie is grain.
        Plane tilts = tilt.InDeviations(), slopes = pools[Band.Slopes];
        Plane verticals = pools[VerticalCurves], horizontals = pools[HorizontalCurves];
        double Tilt(int x, int y) => Math.Clamp(tilts[x, y / 2] / FullTilt, -1, 1);
        var toCurves = slopes.Map((x, y) => TiltedCurveWeight * Tilt(x, y) * slopes[x, y]);
        var toSlopes = slopes.Map((x, y) => Tilt(x, y) * (verticals[x, y] + horizontals[x, y]));
        _entries.Add(new(
            octave, diagonal.Plus(all[3], 1).Plus(all[4], 1).InDeviations(), weight,
            [(Band.Slopes, toSlopes), (VerticalCurves, toCurves), (HorizontalCurves, toCurves)]));
        Add(diagonal, diagonalCurves, weight);

        void Add(Pool pool, Band[] bands, double weight = 1) =>
            _entries.Add(new(octave, pool.InDeviations(), weight, [.. bands.Select(band => (band, pools[band]))]));
    }

    /// <summary>Bands that have one share, and the pool in deviations of the noise that decides it.</summary>
    private sealed record Entry(int Octave, Plane Pool, double Weight, (Band Band, Plane Values)[] Bands);
}
