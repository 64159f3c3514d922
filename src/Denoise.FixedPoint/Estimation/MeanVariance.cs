namespace Denoise.FixedPoint;

/// <summary>The mean over a frame of its windows' variances.</summary>
internal sealed class MeanVariance() : Estimator(tallyLength: 3)
{
    // A row's sum has up to 53 bits and there may be 2^18 rows, so the sum is tallied in two halves.
    private const int Low = 0, High = 1, Count = 2;

    public double Mean { get; private set; }

    public static void Add(long[] tally, long sum, int count)
    {
        tally[Low] += sum & uint.MaxValue;
        tally[High] += sum >> 32;
        tally[Count] += count;
    }

    protected override void Update(ReadOnlySpan<long> totals, bool afresh) =>
        Mean = (Math.ScaleB(totals[High], 32) + totals[Low]) / Math.Max(1, totals[Count]);
}
