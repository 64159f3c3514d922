using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>Sums of magnitudes over one block. The finest band is a − b − c + d over a square of four samples.</summary>
/// <param name="Brightness">The mean sample, shifted to fill 16 bits.</param>
/// <param name="FineSamples">Of half the finest band of those samples, over 128 squares.</param>
/// <param name="WideSamples">Of 128 differences between those samples, a few apart on a slant.</param>
/// <param name="FineMeans">Of a quarter of the finest band of the history, in working values like all that follow.</param>
/// <param name="FineDifferences">Of a quarter of the finest band of the differences.</param>
/// <param name="Differences">Of a quarter of the mean magnitude in each of 128 pairs of differences.</param>
/// <param name="Cells">Of a quarter of the sums of 3×2 differences.</param>
/// <param name="Flow">Sums with their signs.</param>
/// <param name="Share">The share of the noise's deviation that is in the history.</param>
/// <param name="Move">Where the history was found.</param>
internal readonly record struct BlockSums(
    int Brightness, int FineSamples, int WideSamples, int FineMeans, int FineDifferences, int Differences, int Cells,
    BlockFlow Flow, float Share, Move Move);

/// <summary>Measures the blocks that a <see cref="TemporalEstimator"/> samples, among those that its strip owns.</summary>
internal sealed unsafe class BlockProbe<V>(Channel channel, int firstColumn, BlockRow row, TemporalEstimator estimator)
    where V : struct, ILanes<V>
{
    /// <summary>The columns past a block that are read.</summary>
    public const int Reach = 3;

    private const int WideRows = 4;

    private readonly long[] _tally = estimator.NewTally(channel.Memory);
    private readonly int _origin = (channel.Origin + firstColumn) / Block;
    private readonly int _first = (channel.Origin + channel.OwnedFirst) / Block;
    private readonly int _end = (channel.Origin + channel.OwnedEnd) / Block;
    private readonly bool _isFirstField = channel.Strip.Field == 0;

    public void Observe()
    {
        BlockSums* sums = _isFirstField && row.Height == Block ? estimator.SumsOfRow(row.Top / Block) : null;
        for (int block = _first; sums is not null && block < _end; block++)
        {
            nint x = (block - _origin) * Block;
            sums[block] = estimator.HasHistory ? OfDifferences(x, row.Plans[block - _origin]) : default;
            var (fine, wide) = OfSamples(x);
            sums[block] = sums[block] with { Brightness = row.Brightness<V>(x), FineSamples = fine, WideSamples = wide };
            _tally[0]++;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int TotalDistance(V a, V b) => V.Total(V.SubtractOrZero(a, b) | V.SubtractOrZero(b, a));

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private (int Fine, int Wide) OfSamples(nint x)
    {
        int fine = 0, wide = 0;
        for (int y = 0; y < Block; y += 2)
        {
            short* upper = row.Samples[y] + x, lower = row.Samples[y + 1] + x;
            short* far = row.Samples[(y ^ WideRows) + 1] + x + Reach;
            for (nint i = 0; i < Block; i += V.Count)
            {
                V a = V.Load(upper + i);
                fine += TotalDistance(V.Average(a, V.Load(lower + i + 1)), V.Average(V.Load(upper + i + 1), V.Load(lower + i)));
                wide += TotalDistance(a, V.Load(far + i));
            }
        }

        return (fine, wide);
    }

    // A quarter of a magnitude is at most 2^13, so eight of them saturate only where a block is all motion.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private BlockSums OfDifferences(nint x, BlockPlan plan)
    {
        short** working = row.Working, all = row.Differences;
        int fineMeans = 0, fineDifferences = 0, differences = 0, cells = 0;
        for (nint i = x; i < x + Block; i += V.Count)
        {
            V ofMeans = default, ofFine = default, ofDifferences = default, ofCells = default;
            for (int y = 0; y < Block; y += 2)
            {
                short* upper = all[y] + i, lower = all[y + 1] + i, newUpper = working[y] + i, newLower = working[y + 1] + i;
                V a = V.Load(upper), b = V.Load(upper + 1), c = V.Load(lower), d = V.Load(lower + 1), fine = a - b - c + d;
                V newFine = V.Load(newUpper) - V.Load(newUpper + 1) - V.Load(newLower) + V.Load(newLower + 1);
                V left = V.Load(upper - 1) + V.Load(lower - 1);
                ofMeans = V.AddClamped(ofMeans, V.Abs(newFine - fine) >>> 2);
                ofFine = V.AddClamped(ofFine, V.Abs(fine) >>> 2);
                ofDifferences = V.AddClamped(ofDifferences, V.Average(V.Abs(a), V.Abs(c)) >>> 2);
                ofCells = V.AddClamped(ofCells, V.Abs(left + a + b + c + d) >>> 2);
            }

            (fineMeans, fineDifferences) = (fineMeans + V.Total(ofMeans), fineDifferences + V.Total(ofFine));
            (differences, cells) = (differences + V.Total(ofDifferences), cells + V.Total(ofCells));
        }

        var flow = BlockFlow.Of<V>(row, x);
        return new(0, 0, 0, fineMeans, fineDifferences, differences, cells, flow, row.Share(x, plan.Step), plan.Move);
    }
}
