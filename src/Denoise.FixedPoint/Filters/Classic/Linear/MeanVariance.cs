namespace Denoise.FixedPoint;

/// <summary>The mean over a frame of its windows' variances.</summary>
internal sealed class MeanVariance() : Estimator(tallyLength: 3), IOnlyTallies
{
    private const int Count = 0, Sum = 1;

    public double Mean { get; private set; }

    public static void Add(long[] tally, long sum, int count)
    {
        tally[Count] += count;
        AddWide(tally, Sum, sum);
    }

    protected override void Update(ReadOnlySpan<long> totals, bool afresh) =>
        Mean = Wide(totals, Sum) / Math.Max(1, totals[Count]);
}
