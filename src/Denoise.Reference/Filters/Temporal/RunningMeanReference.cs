namespace Denoise.Reference;

/// <summary>The motion-adaptive running mean of one channel. It is given the frames of a video in turn.</summary>
/// <param name="strength">Below 1 it shortens the mean. Above 1 it also takes more of each difference for noise.</param>
/// <param name="frames">The longest mean.</param>
/// <param name="isChroma">Whether the channel is U or V, whose motion is never taken for lost.</param>
public sealed class RunningMeanReference(double strength = 1, int frames = 32, bool isChroma = false)
{
    private const int Side = MeanBlock.Side;

    private readonly TemporalNoiseReference noise = new(isChroma);
    private readonly double leastShare = 1 / Math.Sqrt(1 + ((frames - 1) * Math.Min(strength * strength, 1)));
    private Plane? means, shares, last;
    private int repeats;

    /// <summary>Whether the channel is one colour of a mosaic.</summary>
    internal bool IsOfMosaic { get; init; }

    /// <summary>The greatest deviation of the noise that was measured, in native levels.</summary>
    public double Sigma => noise.ByZone.Max();

    /// <summary>The blocks so far that took a proposed move in place of their own, after a near tie.</summary>
    public int TippedBlocks { get; private set; }

    /// <summary>The same for the 11 readings of the noise that each frame has.</summary>
    public int TippedReadings { get; private set; }

    /// <summary>The new means, and how many times less noise each has than shrinkage measured.</summary>
    /// <param name="frame">The next frame.</param>
    /// <param name="assumed">Except for chroma, the noise that shrinkage assumes at a level.</param>
    /// <param name="other">What settles near ties.</param>
    public (Plane Means, Plane Gains) Next(Plane frame, Func<double, double>? assumed = null, MeanChoices? other = null) =>
        Compare(frame, assumed, other).Blend(null);

    /// <summary>The first half of <see cref="Next"/>, after which a mosaic's colours look at each other.</summary>
    internal Comparison Compare(Plane frame, Func<double, double>? assumed, MeanChoices? other)
    {
        // Mirrored samples fill the last block, the columns beyond it that are measured, and the last pair of rows.
        int width = (frame.Width + Side - 1) / Side * Side;
        Plane samples = new Plane(width + 3, frame.Height + (frame.Height % 2)).Map((x, y) =>
            frame[x < frame.Width ? x : (2 * (frame.Width - 1)) - x, y < frame.Height ? y : y - 2]);
        Plane kept = new(width, frame.Height);
        var (oldMeans, oldShares) = (means ?? samples, shares ?? kept.Map((_, _) => 1));
        MeanBlock[] blocks =
        [
            .. from top in Enumerable.Range(0, (samples.Height + Side - 1) / Side)
               from left in Enumerable.Range(0, width / Side)
               select new MeanBlock(samples, oldMeans, oldShares, left * Side, top * Side),
        ];

        repeats = last is not null && last.Samples.SequenceEqual(frame.Samples) ? repeats + 1 : 0;
        (bool isFirst, last) = (last is null, frame);
        if (!isFirst)
        {
            return CompareBlocks(frame, blocks, assumed, other);
        }

        noise.Start(blocks.Where(block => IsMeasured(block, frame)));
        (means, shares) = (kept.Map((x, y) => samples[x, y]), oldShares);
        return new(kept, noise.CellGain, _ => Result(frame.Map((_, _) => 1), other));
    }

    /// <summary>About 384 whole blocks are measured, in at least four rows.</summary>
    private static bool IsMeasured(MeanBlock block, Plane frame)
    {
        int rows = Math.Max(4, 384 / Math.Max(frame.Width / Side, 1));
        int spacing = Math.Max(((frame.Height / Side) + rows - 1) / rows, 1);
        return block.Left + Side <= frame.Width && block.Height == Side && block.Top / Side % spacing == 0;
    }

    private Comparison CompareBlocks(Plane frame, MeanBlock[] blocks, Func<double, double>? assumed, MeanChoices? other)
    {
        Move[] proposed = [.. (other?.Moves ?? []).Select(move => new Move(move.Right, move.Down))];
        Plane samples = blocks[0].Samples, kept = blocks[0].Means, differences = new(kept.Width, samples.Height);
        List<Plan> plans = [];
        foreach (var block in blocks)
        {
            var above = block.Top == 0 ? null : plans[^(kept.Width / Side)];
            plans.Add(MakePlan(block, above, plans.Count < proposed.Length ? proposed[plans.Count] : null, differences, assumed));
        }

        Plan PlanAt(int x, int y) => plans[(y / Side * (kept.Width / Side)) + (x / Side)];

        // Both rows of a pair have the share of the upper one's history.
        Plane old = differences.Map((x, y) => PlanAt(x, y).Block.ShareAt(x, y - (y % 2), PlanAt(x, y).Move));
        Plane deviations = differences.Map((x, y) =>
            differences[x, y] / PlanAt(x, y).Noise * ((1 / MeanBlock.Spread(old[x, y])) + (0.1 * old[x, y] * old[x, y])));
        Plane stillness = ChangeReference.Stillness(deviations, noise.CellGain);
        double WhenStill(int x, int y) => Math.Max(old[x, y] / MeanBlock.Spread(old[x, y]), PlanAt(x, y).LeastShare);

        return new(deviations, noise.CellGain, inMosaic =>
        {
            Plane share = kept.Map((x, y) =>
                double.Lerp(1, WhenStill(x, y), Math.Pow(stillness[x, y / 2] * (inMosaic?[x, y / 2] ?? 1), 2)));
            means = kept.Map((x, y) => samples[x, y] - ((1 - (share[x, y] * share[x, y])) * differences[x, y]));

            // Four rows keep one share.
            shares = kept.Map((x, y) => Math.Max(share[x, y - (y % 4)], share[x, y - (y % 4) + 2]));
            Plane gains = frame.Map((x, y) =>
            {
                double left = Math.Max(shares[x, y], 1 - ((1 - (shares[x, y] * shares[x, y])) * (1 - noise.FixedShare)));
                return Math.Min(1 / (left * PlanAt(x, y).Belief), 8);
            });

            if (repeats is 0 or > 7)
            {
                var measured = plans.Where(plan => IsMeasured(plan.Block, frame)).Select(plan => (plan.Block, plan.Move));
                noise.Update([.. measured], differences, other?.Lostness);
            }

            return Result(gains, other);
        });
    }

    private (Plane Means, Plane Gains) Result(Plane gains, MeanChoices? other)
    {
        TippedReadings += other is null ? 0 : noise.TakeOver(other);
        return (gains.Map((x, y) => Math.Clamp(means![x, y], 0, gains.MaxValue)), gains);
    }

    private Plan MakePlan(MeanBlock block, Plan? above, Move? proposed, Plane differences, Func<double, double>? assumed)
    {
        double still = block.Cost(default), perNoise = MeanBlock.MeanMagnitude * MeanBlock.Spread(block.Share(default));
        double sigma = NoiseOf(block, still / perNoise, assumed);
        var (move, hasTipped) = new MotionSearchReference(block, noise, sigma * perNoise).Find(above?.Move ?? default, proposed);
        TippedBlocks += hasTipped ? 1 : 0;

        double spread = MeanBlock.Spread(block.Share(move));
        double size = block.Mean((x, y) => Math.Abs(differences[x, y] = block.Samples[x, y] - block.History(x, y, move)));
        double Held(int x, int y) => Math.Clamp(differences[x, y] / (sigma * spread), -2, 2) * block.Height / Side;

        double alert = noise.CameraIsStill && move == default ? Math.Min(4 * (above?.Change ?? 0), 1) : 1;
        double change = still == 0 ? block.Share(default) : Math.Max(
            ChangeReference.Ramp(Math.Abs(block.Mean(Held)), noise.WideGain * double.Lerp(0.14, 0.063, alert), 0.2),
            ChangeReference.Ramp(
                block.Mean((x, y) => Math.Abs(Held(x, y))), 0.781 + (noise.WideGain * double.Lerp(0.1, 0.01, alert)), 0.26));

        // Resampling errs, and in one colour of a mosaic the more so the further a move is from a whole one.
        double fraction = Math.Max(Math.Abs(move.Right - move.Nearest.Right), Math.Abs(move.Down - move.Nearest.Down));
        double resampled = IsOfMosaic ? Math.Clamp(5 * fraction, 0.25, 0.8) : 0.25;
        bool averages = noise.Lostness < 2;
        double least = !averages ? 1 : Math.Max(change, Math.Max(leastShare, move == move.Nearest ? 0 : resampled));
        double changing = Math.Max(sigma, size / MeanBlock.MeanMagnitude / spread);
        return new(block, move, sigma, change, least, assumed is null || still == 0 ? 1 : Belief(block, changing, assumed));
    }

    /// <summary>The noise at a block's brightness. A camera's processing leaves more at edges, so there it may be more.</summary>
    private double NoiseOf(MeanBlock block, double apparent, Func<double, double>? assumed)
    {
        double factor = Math.Sqrt(Math.Max(strength, 1)), greatest = Math.Max(factor * Sigma, 0.3);
        double floor = Math.Max(0.3, greatest / 12);

        // Detail passes for noise in a first frame, and in a mosaic's differences. Shrinkage mistakes less of it, but a still
        // camera's green may well be noisier than it says.
        double Most(int zone) => assumed?.Invoke(noise.CentreOf(zone)) switch
        {
            { } spatial when !noise.HasDifferences => factor * spatial,
            > 0 and var spatial when IsOfMosaic && noise.WideGain < 1.3 => factor * (noise.CameraIsStill ? 1.2 : 1) * spatial,
            _ => double.MaxValue,
        };
        double usual = noise.At(
            [.. noise.ByZone.Select((sigma, zone) => Math.Min(Math.Max(factor * sigma, floor), Most(zone)))], block.Brightness);
        double unevenness = noise.WideGain > 1.3 ? ChangeReference.Ramp(noise.Spread, 1.25, 0.5) : 0;
        double own = Math.Min(1.25 * apparent, 1.7 * noise.OverFine * block.Fine(block.Samples));
        return Math.Clamp(own, usual, usual + (unevenness * greatest));
    }

    /// <summary>The share of the noise that shrinkage assumes for which a block's differences have room.</summary>
    private double Belief(MeanBlock block, double changing, Func<double, double> assumed)
    {
        double room = 1.08 * Math.Max(changing, noise.Flattest);
        double[] byZone = [.. noise.ByZone.Select((_, zone) => assumed(noise.CentreOf(zone)))];
        double here = Math.Min(noise.At(byZone, block.Brightness), block.Fine(block.Samples));
        return noise.HasDifferences && noise.WideGain < 1.3 && noise.FixedShare < 0.5 && here > room ? room / here : 1;
    }

    /// <param name="Deviations">The differences from the moved history, in deviations of the noise.</param>
    /// <param name="CellGain">See <see cref="TemporalNoiseReference.CellGain"/>.</param>
    /// <param name="Blend">Ends the frame, given how still a mosaic's colours are together, or null.</param>
    internal sealed record Comparison(Plane Deviations, double CellGain, Func<Plane?, (Plane Means, Plane Gains)> Blend);

    private sealed record Plan(MeanBlock Block, Move Move, double Noise, double Change, double LeastShare, double Belief);
}
