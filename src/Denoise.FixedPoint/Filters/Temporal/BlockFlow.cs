using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>Sums over a block of an eighth of each value: of all, and of the right and the lower half less the other.</summary>
internal readonly record struct HalfSums(int All, int Right, int Down)
{
    [MethodImpl(AggressiveInlining)]
    public HalfSums With(int column, int upper, int lower) =>
        new(All + upper + lower, Right + (column < Block / 2 ? -upper - lower : upper + lower), Down + lower - upper);
}

/// <summary>How a block's brightness slopes, and how it has changed. In a pan the one follows from the other.</summary>
/// <param name="Samples">Of its samples, on the 16-bit scale.</param>
/// <param name="Changes">Of their differences from the unmoved history, in working values.</param>
internal readonly record struct BlockFlow(HalfSums Samples, HalfSums Changes)
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static unsafe BlockFlow Of<V>(BlockRow row, nint x)
        where V : struct, ILanes<V>
    {
        // A row of column sums for the upper half, and one for the lower. Eight eighths fit a lane.
        short* samples = stackalloc short[2 * Block], changes = stackalloc short[2 * Block];
        short** all = row.Samples, working = row.Working, means = row.Means;
        for (nint i = 0; i < 2 * Block; i += V.Count)
        {
            V ofSamples = default, ofChanges = default;
            for (nint y = i / Block * (Block / 2), end = y + (Block / 2), at = x + (i % Block); y < end; y++)
            {
                ofSamples += V.Load(all[y] + at) >>> 3;
                ofChanges += (V.Load(working[y] + at) - V.Load(means[y] + at)) >> 3;
            }

            V.Store(samples + i, ofSamples);
            V.Store(changes + i, ofChanges);
        }

        BlockFlow flow = default;
        for (int i = 0; i < Block; i++)
        {
            flow = new(
                flow.Samples.With(i, (ushort)samples[i], (ushort)samples[Block + i]),
                flow.Changes.With(i, changes[i], changes[Block + i]));
        }

        return flow;
    }
}
