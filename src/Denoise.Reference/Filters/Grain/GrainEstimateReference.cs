namespace Denoise.Reference;

/// <summary>Measures grain in the flattest blocks of a channel.</summary>
internal static class GrainEstimateReference
{
    private const int BlockSize = 16;

    // A block's coarsest band looks this many rows above it.
    private const int TopMargin = 8;

    // The mean magnitude of a Gaussian of deviation 1.
    private static readonly double MeanMagnitude = Math.Sqrt(2 / Math.PI);

    /// <param name="channel">What to measure.</param>
    /// <param name="isChroma">Whether it is a colour difference, whose own level says nothing about brightness.</param>
    /// <param name="luma">For the chroma of an RGB picture: the luma and its noise, whose dependence on brightness it
    /// shares.</param>
    /// <param name="mostTexture">The limit of <see cref="GrainProfile.Texture"/>.</param>
    public static GrainProfile Measure(
        Plane channel, bool isChroma, (Plane Plane, GrainProfile Noise)? luma = null, double mostTexture = 1)
    {
        Block[] all = [.. Blocks(channel, luma?.Plane ?? channel)];
        Block[] blocks = [.. all.Where(block => !block.IsOverlaid(channel.Scale))];

        // Clipping hides part of the noise, so such blocks are a last resort.
        Block[] unclipped = [.. blocks.Where(block => isChroma || !block.IsClipped(channel.MaxValue))];
        blocks = unclipped.Length * 8 >= blocks.Length ? unclipped : blocks;

        // What is left of a drawing is a few details, not noise.
        if (blocks.Length == 0 || blocks.Length * 8 < all.Length)
        {
            return GrainProfile.White(0) with { ByBrightness = luma?.Noise.ByBrightness ?? GrainProfile.White(0).ByBrightness };
        }

        var byBrightness = luma?.Noise.ByBrightness
            ?? (isChroma ? GrainProfile.White(0).ByBrightness : ByBrightness(blocks, GrainProfile.RangeOf(channel.MaxValue)));
        Block[] levelled = [.. blocks.Select(block => block.Over(byBrightness[block.Zone]))];
        var (spectrum, count, _) = Flattest(levelled);
        double texture = Math.Min(Texture(spectrum, count / blocks.Length), mostTexture), white = WhiteUnderTexture(spectrum);
        return new([.. Capped(spectrum, isChroma).Select(sigma => double.Lerp(sigma, white, texture))], byBrightness)
        {
            Texture = texture,
        };
    }

    private static IEnumerable<Block> Blocks(Plane channel, Plane luma)
    {
        const int Margin = BlockSize;
        var bands = new List<Plane>();
        var low = channel.Mirrored(Margin);
        for (int level = 0; level < GrainProfile.Levels; level++)
        {
            int step = 1 << level;
            bands.AddRange(Band.Curves.Analyse(low, step, step), Band.Slopes.Analyse(low, step, step));
            low = Band.Low.Analyse(low, step, step);
        }

        var brightness = Band.Low.Analyse(Band.Low.Analyse(luma.Mirrored(Margin), 1, 1), 2, 2);
        var live = low.Map((x, y) => bands[0][x, y] == 0 && bands[1][x, y] == 0 ? 0 : 1);
        double[] gains = [.. bands.Select((_, i) => (i % 2 == 0 ? Band.Curves : Band.Slopes).NoiseGain(i / 2) * MeanMagnitude)];

        // A column of a block counts up to the full range, which noise reaches only at a deviation of a third of it.
        double largestSum = Math.Max(GrainProfile.RangeOf(channel.MaxValue), 256);
        int columns = channel.Width / BlockSize, rows = (channel.Height - TopMargin) / BlockSize;

        // About a thousand blocks are enough. The first rows always count, because a stream shows only those before it must
        // start.
        int spacing = (int)Math.Ceiling(rows / Math.Max(8.0, 1024 / Math.Max(columns, 1)));
        foreach (int row in Enumerable.Range(0, Math.Max(rows, 0)).Where(row => row < 3 || row % spacing == 0))
        {
            for (int column = 0; column < columns; column++)
            {
                int left = Margin + (column * BlockSize), top = Margin + TopMargin + (row * BlockSize);
                IEnumerable<double> Sums(Plane plane, int rowStep) => Enumerable.Range(left, BlockSize)
                    .Select(x => Enumerable.Range(0, BlockSize / rowStep).Sum(i => Math.Abs(plane[x, top + (i * rowStep)])));

                double Mean(Plane band, int rowStep) =>
                    Sums(band, rowStep).Average(sum => Math.Min(sum, largestSum)) * rowStep / BlockSize;

                double level = Sums(brightness, 4).Average() * 4 / BlockSize;
                yield return new(
                    [.. bands.Select((band, i) => Mean(band, 2 << (i / 2)) / gains[i])], Mean(live, 2), level,
                    (int)GrainProfile.ZoneOf(level, channel.MaxValue));
            }
        }
    }

    /// <summary>The blocks that are about as quiet as the quietest tenth: their mean spectrum, number and mean level.</summary>
    private static (double[] Spectrum, double Count, double Level) Flattest(Block[] blocks)
    {
        double floor = blocks.Select(block => block.Activity).Order().ElementAt(blocks.Length / 10);
        double Weight(Block block) => Math.Clamp((1.4 - (block.Activity / floor)) / 0.25, 0, 1);
        double count = blocks.Sum(Weight);
        double Mean(Func<Block, double> value) => blocks.Sum(block => Weight(block) * value(block)) / count;
        return ([.. blocks[0].Spectrum.Select((_, i) => Mean(block => block.Spectrum[i]))], count, Mean(block => block.Level));
    }

    /// <summary>A smooth curve through the zones' fine noise, with a mean square of 1 over the blocks.</summary>
    private static double[] ByBrightness(Block[] blocks, double range)
    {
        var zones = blocks.GroupBy(block => block.Zone).ToDictionary(zone => zone.Key, zone => Flattest([.. zone]));
        double total = zones.Values.Sum(zone => zone.Count);

        // A zone whose coarse bands stand out more than the others' do has no flat blocks, only texture.
        static double Roughness(double[] spectrum) =>
            (spectrum[2] + spectrum[3] + (spectrum[5] / 2)) / (spectrum[0] + spectrum[1]);
        double usual = zones.Values.Sum(zone => zone.Count * Roughness(zone.Spectrum)) / total;
        double[] trust = new double[GrainProfile.Zones], measured = new double[GrainProfile.Zones];
        static double Fine(double[] spectrum) => spectrum[0] + (spectrum[1] / 2);
        foreach (var (index, (spectrum, count, level)) in zones)
        {
            // What no sensor could make, given another zone, is texture. A zone of few blocks may read low by chance.
            double possible = zones.Min(other => Fine(other.Value.Spectrum) * (other.Key == index
                ? 1
                : 1.1 * (1 + (0.5 / other.Value.Count)) * LargestRatio(level / range, other.Value.Level / range, other.Key)));
            trust[index] = count / total * Math.Pow(usual / Math.Max(usual, Roughness(spectrum)), 4) * possible / Fine(spectrum);
            measured[index] = Math.Pow(possible, 0.25);
        }

        const double Stiffness = 0.05;
        double[] curve = [.. measured.Select(_ => trust.Zip(measured, (a, b) => a * b).Sum() / trust.Sum())];
        for (int sweep = 0; sweep < 32; sweep++)
        {
            for (int i = 0; i < curve.Length; i++)
            {
                // Texture only ever adds, so a zone above the curve pulls less than one below it.
                double pull = trust[i] * (measured[i] > curve[i] ? 0.3 : 1);
                double neighbours = curve[Math.Max(i - 1, 0)] + curve[Math.Min(i + 1, curve.Length - 1)];
                curve[i] = ((pull * measured[i]) + (Stiffness * neighbours)) / (pull + (2 * Stiffness));
            }
        }

        double typical = Math.Sqrt(blocks.Average(block => Math.Pow(curve[block.Zone], 8)));
        return [.. curve.Select(root => Math.Clamp(Math.Pow(root, 4) / typical, 0.25, 2.5))];
    }

    /// <summary>
    /// How many times noisier a sensor can be at one brightness than at another. Variance rises at most in line with the light
    /// above black. After gamma, the deviation falls about as 1 / brightness at most, until the shoulder in the last zone.
    /// </summary>
    private static double LargestRatio(double brightness, double other, int otherZone)
    {
        const double HighestBlack = 0.125;
        return brightness > other
            ? (other > HighestBlack ? Math.Sqrt((brightness - HighestBlack) / (other - HighestBlack)) : double.PositiveInfinity)
            : (otherZone < GrainProfile.Zones - 1 ? other / Math.Max(brightness, 0.001) : double.PositiveInfinity);
    }

    /// <summary>Noise rises less between coarse bands than between fine ones, and makes many blocks equally flat.</summary>
    private static double Texture(double[] spectrum, double flatShare)
    {
        const double SurelyNoise = 3.25, SurelyTexture = 5.5;
        double steepening = spectrum[5] / Math.Max(spectrum[3], 0.01) * spectrum[0] / spectrum[1];
        return Math.Clamp(((steepening / flatShare) - SurelyNoise) / (SurelyTexture - SurelyNoise), 0, 1);
    }

    /// <summary>Texture has about twice the power in the second band that it has in the first. 15% more may be chance.</summary>
    private static double WhiteUnderTexture(double[] spectrum)
    {
        double first = Math.Pow(spectrum[0], 2), ofTexture = Math.Max(Math.Pow(spectrum[1], 2) - (1.15 * first), 0);

        // A halftone fills only the first band.
        return Math.Min(Math.Sqrt(Math.Max(first - ofTexture, 0)), spectrum[1]);
    }

    /// <summary>Noise levels off towards the coarse bands, where texture keeps rising: cap each step by the finest one.</summary>
    private static double[] Capped(double[] spectrum, bool isChroma)
    {
        double rise = Math.Max(1, spectrum[1] / Math.Max(spectrum[0], 0.01));

        // Where a camera has smoothed chroma, its finest bands hold only rounding and say nothing about the rest.
        double smoothed = isChroma ? Math.Clamp((1 - spectrum[0]) / 0.4, 0, 1) : 0;
        for (int i = 2; i < spectrum.Length; i++)
        {
            spectrum[i] = Math.Min(spectrum[i], spectrum[i - 1] * Math.Max(Math.Pow(rise, i < 4 ? 0.5 : 0.25), 3 * smoothed));
        }

        return spectrum;
    }

    private sealed record Block(double[] Spectrum, double LiveShare, double Level, int Zone)
    {
        public double Activity =>
            (Spectrum[0] / 2) + Spectrum[1] + Spectrum[2] + Spectrum[3] + ((Spectrum[4] + Spectrum[5]) / 4);

        // Borders and overlays are dead flat. A block that they partly cover has more dead samples than its noise allows.
        public bool IsOverlaid(double scale) => Spectrum[1] <= 0.05 || (LiveShare < 0.875 && Spectrum[1] / LiveShare > 4 * scale);

        public bool IsClipped(int maxValue) => Math.Min(Level, maxValue - Level) < 1.5 * Spectrum[0];

        public Block Over(double divisor) => this with { Spectrum = [.. Spectrum.Select(sigma => sigma / divisor)] };
    }
}
