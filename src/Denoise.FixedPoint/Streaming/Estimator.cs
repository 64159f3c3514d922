namespace Denoise.FixedPoint;

/// <summary>Turns what stages counted in one frame into their settings for the next.</summary>
/// <remarks>
/// Each strip adds integers to a tally of its own, over the columns it owns. Sums of integers are the same however the frame
/// was divided, so the settings are too. Stages read them in <c>OnBegin</c>; nothing changes during a frame.
/// </remarks>
internal abstract class Estimator(int tallyLength)
{
    // A cache line of spare room, so that two threads' tallies never share one.
    private const int Padding = 8;

    private readonly List<long[]> _tallies = [];
    private readonly long[] _totals = new long[tallyLength];

    /// <summary>
    /// False until the first update. A stage whose estimator is not ready may skip its work: the output is discarded.
    /// </summary>
    public bool IsReady { get; private set; }

    /// <summary>Whether the last update only found out how to count. It must not hold twice running, nor once ready.</summary>
    protected bool NeedsAnotherSurvey { get; set; }

    /// <summary>Adds to a sum that could pass 63 bits on the largest frame. It takes two slots.</summary>
    public static void AddWide(long[] tally, int slot, long value)
    {
        tally[slot] += value & uint.MaxValue;
        tally[slot + 1] += value >> 32;
    }

    /// <summary>A tally for one stage, cleared before each frame.</summary>
    public long[] NewTally(WorkingMemory memory)
    {
        long[] tally = new long[tallyLength + Padding];
        memory.Count(tally.Length * sizeof(long));
        _tallies.Add(tally);
        return tally;
    }

    public void ClearTallies()
    {
        foreach (long[] tally in _tallies)
        {
            Array.Clear(tally);
        }
    }

    public void Forget() => IsReady = false;

    /// <summary>Says that the next frame may not follow the last one. Estimates stay, and remembered pictures go.</summary>
    public virtual void Interrupt()
    {
    }

    /// <param name="afresh">Whether earlier totals were only of a look-ahead, or of nothing.</param>
    public void EndFrame(bool afresh)
    {
        Array.Clear(_totals);
        foreach (long[] tally in _tallies)
        {
            for (int i = 0; i < _totals.Length; i++)
            {
                _totals[i] += tally[i];
            }
        }

        Update(_totals, afresh);
        IsReady = !NeedsAnotherSurvey;
    }

    /// <summary>
    /// The total of <see cref="AddWide"/>. Its halves depend on the strips, so they are joined before any rounding.
    /// </summary>
    protected static double Wide(ReadOnlySpan<long> totals, int slot) =>
        Math.ScaleB(totals[slot + 1] + (totals[slot] >> 32), 32) + (totals[slot] & uint.MaxValue);

    /// <summary>Runs once a frame on one thread, and may not allocate.</summary>
    /// <param name="totals">
    /// The sum of all tallies. They may cover only the top rows, so divide by a count that they hold.
    /// </param>
    /// <param name="afresh">Take the totals as they are, with no smoothing toward earlier frames.</param>
    protected abstract void Update(ReadOnlySpan<long> totals, bool afresh);
}
