namespace Denoise.Reference;

/// <summary>One 16×16 block. Each band of its spectrum is read as the white noise that would explain it.</summary>
internal sealed record GrainBlock(int Column, int Row, double[] Spectrum, double LiveShare, double Level, double Highest)
{
    public const int Side = 16;

    // A block's coarsest band looks this many rows above it.
    private const int TopMargin = 8;

    // These always count, because a stream shows only its first rows before it must start.
    private const int DenseRows = 3;

    /// <summary>The mean magnitude of the two finest bands, in the calmest 4×4 samples and in all.</summary>
    public (double Calmest, double Mean) Fine { get; init; }

    public double Lowest { get; init; }

    public double Activity => (Spectrum[0] / 2) + Spectrum[1] + Spectrum[2] + Spectrum[3] + ((Spectrum[4] + Spectrum[5]) / 4);

    /// <summary>
    /// The blocks of about a thousand, in whole rows, of which <see cref="Row"/> counts only the measured ones.
    /// </summary>
    /// <param name="component">What to measure.</param>
    /// <param name="brightness">Where to read the level.</param>
    /// <param name="colors">The samples that the component is made of.</param>
    public static IEnumerable<GrainBlock> Of(Plane component, Plane brightness, IReadOnlyList<Plane> colors)
    {
        int[] rows = MeasuredRows(component);
        if (rows.Length == 0 || component.Width < Side)
        {
            return [];
        }

        var bands = new List<Plane>();
        var low = component.Mirrored(Side);
        for (int step = 1; step < 1 << GrainProfile.Octaves; step *= 2)
        {
            bands.AddRange(Band.Curves.Analyse(low, step, step), Band.Slopes.Analyse(low, step, step));
            low = Band.Low.Analyse(low, step, step);
        }

        // The mean magnitude of Gaussian noise is √(2/π) of its deviation.
        double[] gains =
            [.. bands.Select((_, i) => (i % 2 == 0 ? Band.Curves : Band.Slopes).NoiseGain(i / 2) * Math.Sqrt(2 / Math.PI))];
        var fine = low.Map((x, y) => (Math.Abs(bands[0][x, y]) + Math.Abs(bands[1][x, y])) / 2);
        var live = low.Map((x, y) => bands[0][x, y] == 0 && bands[1][x, y] == 0 ? 0 : 1);

        // In a picture of bytes, a column of a block counts up to the full range. Noise gets there at a third of it.
        double largestSum = component.MaxValue > byte.MaxValue ? double.PositiveInfinity : 256;
        return rows.SelectMany((row, index) => Enumerable.Range(0, component.Width / Side).Select(column =>
        {
            int left = column * Side, top = TopMargin + (row * Side);
            double Mean(Plane band, int rowStep) => Enumerable.Range(Side + left, Side).Average(x => Math.Min(
                Enumerable.Range(0, Side / rowStep).Sum(i => Math.Abs(band[x, Side + top + (i * rowStep)])), largestSum))
                * rowStep / Side;
            IEnumerable<double> EveryFourthRow(Plane plane) =>
                Enumerable.Range(0, 4 * Side).Select(i => plane[left + (i % Side), top + 2 + (i / Side * 4)]);
            double Cell(int i) => Enumerable.Range(Side + left + (i % Side) - 1, 4)
                .Average(x => fine[x, Side + top + (i / Side * 4)] + fine[x, Side + top + (i / Side * 4) + 2]) / 2;

            return new GrainBlock(
                column, index, [.. bands.Select((band, i) => Mean(band, 2 << (i / 2)) / gains[i])], Mean(live, 2),
                EveryFourthRow(brightness).Average(), colors.SelectMany(EveryFourthRow).Max())
            {
                Lowest = colors.SelectMany(EveryFourthRow).Min(),
                Fine = (Enumerable.Range(0, 4 * Side).Min(Cell), (Mean(bands[0], 2) + Mean(bands[1], 2)) / 2),
            };
        }));
    }

    /// <summary>How many rows of blocks apart the measured ones are.</summary>
    public static int Spacing(Plane plane) =>
        Math.Max(1, (int)Math.Ceiling(RowCount(plane) / Math.Max(8.0, 1024 / Math.Max(plane.Width / Side, 1))));

    /// <summary>The <see cref="Row"/> that stands for a row of samples.</summary>
    public static int NearestRow(Plane plane, int y)
    {
        int spacing = Spacing(plane), last = Math.Max(RowCount(plane) - 1, 0), row = Math.Clamp((y - TopMargin) / Side, 0, last);
        int spaced = Math.Min((row + (spacing / 2)) / spacing, last / spacing) * spacing;
        return Array.IndexOf(MeasuredRows(plane), row < DenseRows ? row : Math.Max(spaced, DenseRows - 1));
    }

    /// <summary>
    /// The blocks that are about as quiet as the quietest tenth: their mean spectrum, how many they are, and what share of their
    /// finest bands their calmest parts have.
    /// </summary>
    public static (double[] Spectrum, double Count, double Evenness) Flattest(IReadOnlyList<GrainBlock> blocks)
    {
        double floor = blocks.Select(block => block.Activity).Order().ElementAt(blocks.Count / 10);
        double Weight(GrainBlock block) => SpectrumShape.Ramp(block.Activity / floor, 1.4, 1.15);
        double count = blocks.Sum(Weight);
        double Mean(Func<GrainBlock, double> value) => blocks.Sum(block => Weight(block) * value(block)) / count;
        double evenness = Mean(block => block.Fine.Calmest) / Mean(block => block.Fine.Mean);
        return ([.. blocks[0].Spectrum.Select((_, i) => Mean(block => block.Spectrum[i]))], count, evenness);
    }

    /// <summary>
    /// Borders and overlays are dead flat. A block that they partly cover has more dead samples than its noise allows,
    /// or rises far from the frame's black.
    /// </summary>
    public bool IsOverlaid(int countStep, double black) => Spectrum[1] <= 0.05 * countStep
        || (LiveShare < 0.875
            && (Spectrum[1] > 4 * countStep * LiveShare || (Lowest == black && Highest - Lowest > 16 * countStep)));

    public (int X, int Y) Middle(Plane plane) =>
        ((Column * Side) + (Side / 2), TopMargin + (MeasuredRows(plane)[Row] * Side) + (Side / 2));

    public bool IsClipped(double white) => Math.Min(Level, white - Level) < 1.5 * Spectrum[0];

    public GrainBlock Times(double factor) => this with
    {
        Spectrum = [.. Spectrum.Select(sigma => sigma * factor)],
        Fine = (Fine.Calmest * factor, Fine.Mean * factor),
    };

    private static int RowCount(Plane plane) => Math.Max((plane.Height - TopMargin) / Side, 0);

    private static int[] MeasuredRows(Plane plane) =>
        [.. Enumerable.Range(0, RowCount(plane)).Where(row => row < DenseRows || row % Spacing(plane) == 0)];
}
