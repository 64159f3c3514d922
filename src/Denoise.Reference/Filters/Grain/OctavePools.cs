namespace Denoise.Reference;

/// <summary>How the magnitudes of some bands are pooled.</summary>
/// <param name="Bands">The bands.</param>
/// <param name="Columns">The weights of the octave's taps along the row.</param>
/// <param name="Decay">What a pair of rows counts for in the sum of the next.</param>
/// <param name="Ahead">The weight of the sum that ends at the next pair, against the one that ends at this.</param>
internal sealed record PoolShape(Band[] Bands, double[] Columns, double Decay, double Ahead);

/// <summary>A value for each pair of rows, and what bands of one deviation of the noise would make it.</summary>
internal sealed record Pool(Plane Sums, double Unit)
{
    public Pool Plus(Pool other, double weight) =>
        new(Sums.Map((x, pair) => Sums[x, pair] + (weight * other.Sums[x, pair])), Unit + (weight * other.Unit));

    public Plane InDeviations() => Sums.Map((x, pair) => Sums[x, pair] / Math.Max(Unit, 1e-9));
}

/// <summary>The bands of one octave, and fading sums of them down the columns.</summary>
/// <param name="input">The octave's input, with a <see cref="Margin"/>.</param>
/// <param name="octave">Which octave.</param>
/// <param name="noise">The noise where it is greatest.</param>
/// <param name="sensitivity">For every fourth row, how many times less than that it is. Null where it is uniform.</param>
internal sealed class OctavePools(Plane input, int octave, GrainProfile noise, Plane? sensitivity)
{
    public const int Margin = 32;

    // In deviations. The pairs above count for no more than the first, so that a strong edge leaves no noisy trail below it.
    private const double LargestTail = 4, LargestPair = 16, LargestTilt = 3.3;

    private readonly Dictionary<Band, Plane> _bands = [];

    public Plane this[Band band] =>
        _bands.TryGetValue(band, out var values) ? values : _bands[band] = band.Analyse(input, 1, 1 << octave);

    public Pool[] OfMagnitudes(PoolShape[] shapes)
    {
        double largest = LargestPair * shapes.Max(OfNoise);
        return
        [
            .. shapes.Select(shape =>
            {
                Plane[] bands = [.. shape.Bands.Select(band => this[band])];
                var magnitudes = Pairs((x, y) => bands.Sum(band => Math.Abs(band[x, y]) + Math.Abs(band[x, y + 1])));
                return Fade(magnitudes, shape, largest, LargestTail * OfNoise(shape) * shape.Decay / (1 - shape.Decay));
            }),
        ];
    }

    /// <summary>Pools the smaller of two slopes, as positive where they have the same sign.</summary>
    public Pool OfTilt(Band first, Band second, double decay)
    {
        var (a, b, largest) = (this[first], this[second], LargestTilt * 2 * Deviation(first));
        var tilts = Pairs((x, y) => Tilt(a[x, y] + a[x, y + 1], b[x, y] + b[x, y + 1]));
        return Fade(tilts, new([first], [1, 0, 1, 0, 1], decay, Ahead: 0.5), double.MaxValue, double.MaxValue);

        double Tilt(double p, double q) => Math.Sign(p * q) * Math.Min(Math.Min(Math.Abs(p), Math.Abs(q)), largest);
    }

    private double Deviation(Band band) => band.NoiseGain(octave) * noise.In(band, octave);

    private double OfNoise(PoolShape shape) => 2 * shape.Columns.Sum() * shape.Bands.Sum(Deviation);

    private Plane Pairs(Func<int, int, double> ofFirstRow) =>
        new Plane(input.Width, input.Height / 2).Map((x, pair) => ofFirstRow(x, 2 * pair));

    private Pool Fade(Plane values, PoolShape shape, double largestPair, double largestTail)
    {
        var sums = new Plane(values.Width, values.Height);
        int first = ((Margin >> octave) / 2) - 1, radius = shape.Columns.Length / 2;
        for (int pair = first; pair < sums.Height; pair++)
        {
            for (int x = 0; x < sums.Width; x++)
            {
                double own = 0;
                for (int tap = -radius; tap <= radius; tap++)
                {
                    own += shape.Columns[tap + radius] * values[x + (tap << octave), pair];
                }

                own = Math.Min(own, largestPair)
                    * (sensitivity?[Mirror.Reflect(x - Margin, sensitivity.Width), (((2 * pair) << octave) - Margin) >> 2] ?? 1);
                double Add(double above) => own + Math.Min(shape.Decay * above, largestTail);

                // The first pair has none above it, so it is pooled three times over.
                sums[x, pair] = pair == first ? Add(Add(Add(0))) : Add(sums[x, pair - 1]);
            }
        }

        return new(
            sums.Map((x, pair) => double.Lerp(sums[x, pair], sums[x, pair + 1], shape.Ahead)),
            OfNoise(shape) / (1 - shape.Decay));
    }
}
