namespace Denoise.Reference;

/// <summary>The noise that changes from frame to frame, in native levels, from the quietest blocks of each frame.</summary>
internal sealed class TemporalNoiseReference(bool isChroma)
{
    private const int Zones = 8, LeastBlocks = 4;

    private double agreeingMoves, lastOverFine = 3, lastCellGain = 3, darkest, zoneWidth = 1;

    /// <summary>The deviation at the middle of each zone of brightness.</summary>
    public double[] ByZone { get; private set; } = new double[Zones];

    /// <summary>What correlation multiplies the deviation of the mean of 3×2 differences by.</summary>
    public double CellGain { get; private set; } = 1;

    public double WideGain => CellGain * CellGain;

    /// <summary>The deviation, over what its finest band suggests.</summary>
    public double OverFine { get; private set; } = 1;

    /// <summary>The share of the finest band's deviation that stands still.</summary>
    public double FixedShare { get; private set; }

    /// <summary>The finest band of the flattest blocks.</summary>
    public double Flattest { get; private set; }

    /// <summary>What most blocks' differences stay under, over the noise at their brightness.</summary>
    public double Spread { get; private set; }

    /// <summary>See <see cref="MeanChoices.Lostness"/>. A frame that has any is not measured.</summary>
    public int Lostness { get; private set; }

    public bool HasDifferences { get; private set; }

    public bool CameraIsStill => agreeingMoves <= 0.08;

    public double CentreOf(int zone) => darkest + ((zone + 0.5) * zoneWidth);

    /// <summary>A value for each zone, read along straight lines between their middles.</summary>
    public double At(double[] byZone, double brightness)
    {
        double place = Math.Clamp((brightness - CentreOf(0)) / zoneWidth, 0, Zones - 1);
        int zone = Math.Min((int)place, Zones - 2);
        return double.Lerp(byZone[zone], byZone[zone + 1], place - zone);
    }

    /// <summary>Starts from a frame alone, as if its noise were white.</summary>
    public void Start(IEnumerable<MeanBlock> blocks) =>
        FitCurve(
            [.. blocks.Select(block => new Reading(block)).Where(block => block.FineSamples > 0)], block => block.FineSamples);

    public void Update(IEnumerable<(MeanBlock Block, Move Move)> moved, Plane differences, int? otherLostness)
    {
        Plane history = differences.Map((x, y) => moved.First().Block.Samples[x, y] - differences[x, y]);
        Reading[] blocks =
            [.. moved.Select(one => new Reading(one.Block, one.Move, differences, history))
                .Where(block => block.FineSamples > 0)];
        if (blocks.Length == 0)
        {
            return;
        }

        // Neighbours agree if their moves differ by less than their mean. By chance they oppose each other just as often.
        int Alike(int sign) =>
            blocks.Zip(blocks.Skip(1), (a, b) => (Own: a.Move, Right: sign * b.Move.Right, Down: sign * b.Move.Down))
            .Count(two => 2 * two.Own.Plus(-two.Right, -two.Down).Length < two.Own.Plus(two.Right, two.Down).Length);

        double agreeing = (Alike(1) - Alike(-1) - Math.Sqrt(2 * Alike(-1))) / blocks.Length;
        agreeingMoves = Math.Max(agreeing, 0.85 * agreeingMoves);

        // Blocks that end at the edge of the search may match only roughly.
        double outrun = blocks.Average(block => Math.Max(Math.Abs(block.Move.Right), Math.Abs(block.Move.Down)) > 6.75 ? 1 : 0);

        // Within a tenth of a threshold, rounding may have tipped the other program's verdict.
        int Judged(double slack) => isChroma || blocks.Length < 16 ? 0
            : Math.Max(LostnessOf(blocks, agreeing, slack), agreeing > slack * 0.15 && outrun > slack * 0.05 ? 1 : 0);
        Lostness = otherLostness is { } other && other >= Judged(1.1) && other <= Judged(0.9) ? other : Judged(1);
        if (Lostness > 0)
        {
            return;
        }

        if (Quiet(blocks, block => block.Differences / block.Fine) is { } overFine)
        {
            double cells = Quiet(blocks, block => block.Cells / Math.Max(block.Differences, block.Fine)) ?? 1;
            double cellGain = Math.Min(1.04 * cells, Math.Sqrt(6));
            (OverFine, lastOverFine) = (Math.Clamp(overFine, 1, Math.Max(lastOverFine, 1.1 * OverFine)), overFine);
            (CellGain, lastCellGain) = (Math.Clamp(cellGain, 1, Math.Max(lastCellGain, 1.1 * CellGain)), cellGain);
        }

        double fixedShare = Math.Min(Quantile(blocks.Select(block => block.Fixed / block.FineSamples), 0.05), 1);
        FixedShare = HasDifferences ? double.Lerp(FixedShare, fixedShare, 0.4) : fixedShare;
        Flattest = 1.12 * Quantile(blocks.Select(block => block.FineSamples), 0.05);
        FitCurve(blocks, block => 1.04 * Math.Min(block.Differences, 1.1 * OverFine * block.Fine));
        var unmoved = blocks.Where(block => CameraIsStill || block.IsFlat);
        Spread = Quantile(unmoved.Select(block => block.Differences / At(ByZone, block.Brightness)), 0.6);
        HasDifferences = true;
    }

    /// <summary>
    /// Takes over the values that are within a fifth of its own, and returns how many were more than 3% off. Such a value has
    /// tipped: a block fell into another zone, or a change was just large enough to be followed at once.
    /// </summary>
    public int TakeOver(MeanChoices other)
    {
        int tipped = 0;
        double IfClose(double own, double theirs)
        {
            tipped += Math.Abs(theirs - own) > 0.03 * own ? 1 : 0;
            return Math.Abs(theirs - own) <= 0.2 * own ? theirs : own;
        }

        var (cellGain, overFine, spread) = other.Ratios;
        ByZone = [.. ByZone.Zip(other.NoiseByZone, IfClose)];
        (CellGain, OverFine, Spread) = (IfClose(CellGain, cellGain), IfClose(OverFine, overFine), IfClose(Spread, spread));
        return tipped;
    }

    private static double Quantile(IEnumerable<double> values, double share) =>
        values.Order().ToArray() is { Length: > 0 } sorted ? sorted[(int)(share * sorted.Length)] : 0;

    /// <summary>In a pan, blocks match badly, and brighten as their slopes predict. Rain only matches badly.</summary>
    private int LostnessOf(Reading[] blocks, double agreeing, double slack)
    {
        double Apart(Func<Reading, double> read) => Quantile(blocks.Zip(blocks[1..], (a, b) => Math.Abs(read(a) - read(b))), 0.5);

        double change = Apart(block => block.MeanChange) / slack, contrast = Apart(block => block.Brightness);
        double difference = Quantile(blocks[1..].Select(block => block.AllDifferences), 0.5);
        if (slack * blocks.Count(block => block.IsMatched) >= 0.3 * blocks.Length
            || change <= 0.55 * contrast || change <= 0.2 * difference)
        {
            return 0;
        }

        double usual = Quantile(blocks.Select(block => block.MeanChange), 0.5);
        double Follows(Func<Reading, int> slope) => blocks.Average(block => Math.Sign(block.MeanChange - usual) * slope(block));

        double flow = double.Hypot(Follows(block => block.Slopes.Right), Follows(block => block.Slopes.Down));
        var overNoise = blocks[1..].Select(block => block.AllDifferences / Math.Max(At(ByZone, block.Brightness), 1e-6));
        bool isUneven = Quantile(overNoise, 0.6) > slack * (Lostness > 0 ? 1.3 : 1.4) * Quantile(overNoise, 0.1);
        bool flows = flow > slack * (0.1 + (2.5 / Math.Sqrt(blocks.Length)));
        return change <= 0.3 * difference ? (flows && agreeing <= 0.15 / slack ? 2 : 0)
            : agreeing > slack * 0.15 || flows ? 2
            : change > 0.9 * contrast && (isUneven || change > 0.48 * difference) ? 1
            : 0;
    }

    /// <summary>Motion and texture only add to a reading, so noise is read at a low quantile.</summary>
    private double? Quiet(Reading[] blocks, Func<Reading, double> read) =>
        blocks.Length < LeastBlocks ? null : Quantile(blocks.Select(read), CameraIsStill ? 0.25 : 0.1);

    private void FitCurve(Reading[] blocks, Func<Reading, double> read)
    {
        double[] levels = [.. blocks.Select(block => block.Brightness).DefaultIfEmpty()];
        double from = levels.Min(), width = (levels.Max() - from + 1e-6) / Zones;
        var zones = Enumerable.Range(0, Zones);
        var measured = zones.Select(zone => (Zone: zone, Noise: Measured(zone))).Where(one => one.Noise is not null).ToArray();
        ByZone = [.. zones.Select(Fitted)];
        (darkest, zoneWidth) = (from, width);

        int ZoneOf(Reading block) => (int)((block.Brightness - from) / width);

        // A zone of few blocks is held between the next darker one that has enough, and what shot noise would make of that.
        double? Measured(int zone)
        {
            Reading[] In(int index) => [.. blocks.Where(block => ZoneOf(block) == index)];

            int sure = Enumerable.Range(0, zone + 1).LastOrDefault(index => In(index).Length >= LeastBlocks, -1);
            return sure < 0 || In(zone).Length == 0 || Quiet(In(sure), read) is not { } darker ? null
                : sure == zone ? darker
                : Math.Clamp(In(zone).Min(read), darker, darker * Math.Sqrt((zone + 1.0) / (sure + 1)));
        }

        double Fitted(int zone)
        {
            double now = measured.OrderBy(one => (Math.Abs(one.Zone - zone), one.Noise)).FirstOrDefault().Noise
                ?? Quantile(blocks.Select(read), 0.05);
            double before = At(ByZone, from + ((zone + 0.5) * width));
            return HasDifferences && now <= 1.25 * before && before <= 1.25 * now ? double.Lerp(before, now, 0.4) : now;
        }
    }

    /// <summary>A block's noise, read in several ways. Each is the deviation of the white noise that would give it.</summary>
    private sealed class Reading
    {
        public Reading(MeanBlock block) => (Brightness, FineSamples) = (block.Brightness, block.Fine(block.Samples));

        public Reading(MeanBlock block, Move move, Plane d, Plane history)
            : this(block)
        {
            double share = block.Share(move), spread = MeanBlock.Spread(share);
            double wide = block.Deviation((x, y) => block.Samples[x, y] - block.Samples[x + 3, (y ^ 4) + 1]) / Math.Sqrt(2);
            double all = block.Mean((x, y) => Math.Abs(d[x, y])) / MeanBlock.MeanMagnitude / spread;
            double cells = block.Deviation((x, y) => Enumerable.Range(x - 1, 3).Sum(i => i < 0 ? 0 : d[i, y] + d[i, y + 1]));
            double fine = block.Fine(d) / spread;

            // Noise that changes is also in each frame, so differences far above the block's own variation are something else.
            bool hasChanged = all > 1.4 * wide;
            (Move, IsFlat) = (move, !hasChanged && wide < 1.12 * all);
            (IsMatched, AllDifferences) = (all < 0.5 * wide, all);
            MeanChange = block.Mean((x, y) => block.Samples[x, y] - block.Means[x, y]);
            int Slope(Func<int, int, bool> isBeyond) =>
                Math.Sign(block.Mean((x, y) => (block.Samples[x, y] + block.Means[x, y]) * (isBeyond(x, y) ? 1 : -1)));

            Slopes = (Slope((x, _) => x >= block.Left + 8), Slope((_, y) => y >= block.Top + 8));
            Differences = hasChanged ? Math.Min(all, FineSamples) : all;
            Cells = hasChanged ? Differences : cells / spread / Math.Sqrt(6);
            Fine = Math.Max(Math.Min(FineSamples, fine), 1e-3);
            Fixed = Math.Sqrt(Math.Max(Math.Pow(block.Fine(history), 2) - Math.Pow(share * fine, 2), 0));
        }

        public double Brightness { get; }

        public double FineSamples { get; }

        public Move Move { get; }

        public bool IsFlat { get; }

        public bool IsMatched { get; }

        public double MeanChange { get; }

        public (int Right, int Down) Slopes { get; }

        public double AllDifferences { get; }

        public double Differences { get; }

        public double Cells { get; }

        public double Fine { get; }

        public double Fixed { get; }
    }
}
