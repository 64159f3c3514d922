using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Decides each block's noise and its move, writes its differences, and says whether it has changed as a whole.
/// </summary>
/// <param name="row">The row of blocks.</param>
/// <param name="estimator">The noise.</param>
/// <param name="leastShare">The share of the noise that is left in the longest mean.</param>
internal sealed unsafe class BlockPlanner<V>(BlockRow row, TemporalEstimator estimator, float leastShare)
    where V : struct, ILanes<V>
{
    private readonly MotionSearch<V> _search = new(row);
    private readonly Finding[] _findings = new Finding[row.Width / Block];
    private float _wideGain, _overFine, _leastShare;
    private bool _cameraIsStill;

    public void Begin()
    {
        var noise = estimator.Noise;
        (_wideGain, _overFine, _cameraIsStill) = ((float)noise.WideGain, (float)noise.OverFine, noise.CameraIsStill);
        _leastShare = noise.AllowsAveraging ? leastShare : 1;
        _search.Begin(noise);
    }

    /// <remarks>A block's steps depend on each other. In passes, the processor overlaps those of neighbouring blocks.</remarks>
    [MethodImpl(AggressiveOptimization)]
    public void PlanRow()
    {
        BlockMatch<V>.SubtractUnmoved(row);
        for (int block = 0; block < _findings.Length; block++)
        {
            Measure(block * Block, ref _findings[block]);
        }

        for (int block = 0; block < _findings.Length; block++)
        {
            Search(block, ref _findings[block]);
        }

        for (int block = 0; block < _findings.Length; block++)
        {
            Subtract(block * Block, ref _findings[block]);
        }

        for (int block = 0; block < _findings.Length; block++)
        {
            Plan(block, _findings[block]);
            estimator.Moves?.Add((row.Plans[block].Move.Right, row.Plans[block].Move.Down));
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Measure(nint x, ref Finding found)
    {
        int still = BlockMatch<V>.UnmovedCost(row, x), brightness = row.Brightness<V>(x);
        float noise = estimator.Working.NoiseAt(brightness), share = row.Share(x, default);
        float costPerNoise = Block * row.Height * MeanMagnitude * Spread(share);
        if (estimator.Working.Unevenness > 0)
        {
            float own = float.MinNative(LocalSlack * still / costPerNoise, LocalFineSlack * _overFine * FineNoise(x));
            noise = float.ClampNative(own, noise, float.MinNative(noise + estimator.Working.Unevenness, MostWorkingNoise));
        }

        (found.StillCost, found.QuietCost, found.Noise, found.Share) = (still, noise * costPerNoise, noise, share);
        found.AssumedNoise = still == 0 ? 0 : estimator.Working.AssumedNoiseAt(brightness);
    }

    [MethodImpl(AggressiveInlining)]
    private void Search(int block, ref Finding found)
    {
        Move above = row.Top == 0 ? default : row.PlansAbove[block].Move;
        bool searches = found.StillCost > (_cameraIsStill ? SearchFrom * found.QuietCost : 0);
        found.Move = searches ? _search.Find(block * Block, found.StillCost, above, found.QuietCost, found.Share) : default;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Subtract(nint x, ref Finding found)
    {
        WholeMove step = found.Step = found.Move.Nearest;
        found.IsWhole = step.Right == found.Move.Right && step.Down == found.Move.Down;
        if (!found.IsWhole)
        {
            BlockMatch<V>.Subtract(row, x, found.Move);
        }
        else if (!step.IsNone)
        {
            BlockMatch<V>.Subtract(row, x, step);
        }

        found.Spread = Spread(row.Share(x, step));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Plan(int block, in Finding found)
    {
        nint x = block * Block;
        var (noise, spread, assumed) = (found.Noise, found.Spread, found.AssumedNoise);
        float changeAbove = row.Top == 0 ? 0 : row.PlansAbove[block].Change;
        float alert = _cameraIsStill && found.Move == default ? float.MinNative(AlertPerChange * changeAbove, 1) : 1;
        var (mean, size) = MeanDifferences(x, noise * spread);
        float ofMean = (mean - (_wideGain * (BlockMeanStart + (alert * (AlertMeanStart - BlockMeanStart))))) / BlockMeanRamp;
        float ofSize = (size - ClampedMeanMagnitude - (_wideGain * BlockSizeMargin * (1 - (alert * AlertSize)))) / BlockSizeRamp;

        // A block that only repeats its history has no new noise to average.
        float change = found.StillCost == 0 ? found.Share : float.ClampNative(float.MaxNative(ofMean, ofSize), 0, 1);
        float least = float.MaxNative(change, float.MaxNative(_leastShare, found.IsWhole ? 0 : InterpolatedShareOf(found)));
        float leastRoom = BeliefSlack * float.MaxNative(noise, estimator.Working.FlattestNoise);
        float belief = assumed > leastRoom ? Belief(x, assumed, leastRoom, spread) : 1;
        row.Plans[block] = new(
            found.Move, found.Step, change, (short)((1 << 18) / noise),
            (short)(least * short.MaxValue), (short)(belief * short.MaxValue));
    }

    [MethodImpl(AggressiveInlining)]
    private float InterpolatedShareOf(in Finding found)
    {
        float right = Math.Abs(found.Move.Right - found.Step.Right), down = Math.Abs(found.Move.Down - found.Step.Down);
        float aliased = estimator.IsOfMosaic ? AliasedSharePerFraction * float.MaxNative(right, down) : 0;
        return float.ClampNative(aliased, InterpolatedShare, MostAliasedShare);
    }

    /// <summary>What the noise in the history multiplies a difference's deviation by.</summary>
    [MethodImpl(AggressiveInlining)]
    private static float Spread(float share) => MathF.Sqrt(1 + (share * share));

    /// <summary>The share of the noise that shrinkage assumes in a block for which the differences have room.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private float Belief(nint x, float assumed, float leastRoom, float spread)
    {
        short** differences = row.Differences;
        int total = 0;
        for (nint i = x, height = row.Height; i < x + Block; i += V.Count)
        {
            V sum = default;
            for (nint y = 0; y < height; y++)
            {
                sum = V.AddOrFull(sum, V.Abs(V.Load(differences[y] + i)));
            }

            total += V.Total(sum);
        }

        float room = float.MaxNative(leastRoom, BeliefSlack * total / (Block * row.Height * MeanMagnitude * spread));
        return assumed > room ? room / float.ClampNative(FineNoise(x), room, assumed) : 1;
    }

    /// <summary>The deviation of white noise with as much in its finest band as the block has.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private float FineNoise(nint x)
    {
        short** working = row.Working;
        nint height = row.Height;
        int total = 0;
        for (nint end = x + Block; x < end; x += V.Count)
        {
            V sum = default;
            for (nint y = 0; y < height; y += 2)
            {
                short* upper = working[y] + x, lower = working[y + 1] + x;
                sum = V.AddOrFull(sum, V.Abs(V.Load(upper) - V.Load(upper + 1) - V.Load(lower) + V.Load(lower + 1)));
            }

            total += V.Total(sum);
        }

        // There are 8 terms to a row, each with twice the deviation.
        return total / (Block * row.Height * MeanMagnitude);
    }

    /// <summary>
    /// In deviations, the size of the mean difference, which shows a change of light, and the mean of their sizes, which shows
    /// a change too faint for a window.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private (float Mean, float Size) MeanDifferences(nint x, float deviation)
    {
        short** differences = row.Differences;
        nint height = row.Height;

        // The limit keeps a column's sums within a short, and the first starts from the middle of the unsigned range.
        int limit = int.Min((int)((BlockMeanLimit * deviation) + 0.5f), short.MaxValue / Block);
        int total = -(Block << 15), totalSize = 0;
        V most = V.Of(limit), least = V.Of(-limit);
        for (nint end = x + Block; x < end; x += V.Count)
        {
            V sum = V.Of(1 << 15), size = default;
            for (nint y = 0; y < height; y += 2)
            {
                V upper = Lane.Clamp(V.Load(differences[y] + x), least, most);
                V lower = Lane.Clamp(V.Load(differences[y + 1] + x), least, most);
                sum += upper + lower;
                size += V.Abs(upper) + V.Abs(lower);
            }

            (total, totalSize) = (total + V.Total(sum), totalSize + V.Total(size));
        }

        // The few rows at the bottom count as part of a whole block, or chance would move their means too far.
        float perTotal = 1 / (Block * Block * deviation);
        return (Math.Abs(total) * perTotal, totalSize * perTotal);
    }

    /// <summary>What one pass leaves for the next about a block.</summary>
    private struct Finding
    {
        /// <summary>The cost of no move.</summary>
        public int StillCost;

        /// <summary>The cost of noise alone, the noise, what shrinkage assumes, and its share in the unmoved history.</summary>
        public float QuietCost, Noise, AssumedNoise, Share;

        public Move Move;
        public WholeMove Step;
        public bool IsWhole;

        /// <summary>What the noise in the moved history multiplies a deviation by.</summary>
        public float Spread;
    }
}
