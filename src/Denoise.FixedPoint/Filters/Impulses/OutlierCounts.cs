using static Denoise.FixedPoint.ImpulseTally;
using static Denoise.FixedPoint.ImpulseTuning;

namespace Denoise.FixedPoint;

/// <summary>The counts of an <see cref="ImpulseTally"/> that show random levels, bit errors and the grain beneath.</summary>
internal static unsafe class OutlierCounts<T, V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    /// <summary>
    /// Counts the calm and the close samples. Most vectors hold no sample far outside its neighbours, so it lists those that do
    /// for the other counts, and returns how many.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static int CountCalm(in CountedRow<T> sharedRow, LevelRange range, nint x, nint end, long[] tally, int* suspects)
    {
        var row = sharedRow;
        V flatSpan = V.Of(range.Levels(FlatParts) - 1), gentleSpan = V.Of(range.Levels(GentleParts) - 1);
        V closeBy = V.Of(range.Levels(CloseParts) - 1);

        // No sample that is off gentle neighbours, or beside an extreme of which they are clear, is nearer to them.
        V within = V.Of(Math.Max(range.Levels(OffParts) - (range.Levels(GentleParts) / 2) - 1, 0));
        V flat = default, flatClose = default, gentle = default, gentleClose = default;
        int* next = suspects;
        for (; x < end; x += V.Count)
        {
            V counted = V.Load(row.Counted + x), lowest = V.Load(row.Lowest + x), highest = V.Load(row.Highest + x);
            V isFlat = counted & V.AtMost(highest - lowest, flatSpan);
            V isGentle = counted & V.AtMost(highest - lowest, gentleSpan);
            V level = V.Load(row.Middle + x), isClose = V.AtMost(V.Distance(level, V.Average(lowest, highest)), closeBy);
            flat -= isFlat;
            flatClose -= isFlat & isClose;
            gentle -= isGentle;
            gentleClose -= isGentle & isClose;
            *next = (int)x;
            next += V.Any(V.SubtractOrZero(V.SubtractOrZero(level, highest) | V.SubtractOrZero(lowest, level), within)) ? 1 : 0;
        }

        tally[Flat + Calm] += V.WideSum(flat);
        tally[Flat + Close] += V.WideSum(flatClose);
        tally[Gentle + Calm] += V.WideSum(gentle);
        tally[Gentle + Close] += V.WideSum(gentleClose);
        return (int)(next - suspects);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void CountOff(
        in CountedRow<T> sharedRow, LevelRange range, int spanParts, ReadOnlySpan<int> suspects, Span<long> group)
    {
        var row = sharedRow;
        V span = V.Of(range.Levels(spanParts) - 1), black = V.Of(range.Black), white = V.Of(range.White);
        V offBy = V.Of(range.Levels(OffParts)), farBy = V.Of(range.Levels(FarParts));
        V topBit = V.Of(range.TopBit), slack = V.Of(range.Levels(BitSlackParts) - 1);
        V off = default, bareOff = default, far = default, bareFar = default, offBelow = default, oneBit = default;
        V repeated = default;
        foreach (nint x in suspects)
        {
            V level = V.Load(row.Middle + x), lowest = V.Load(row.Lowest + x), highest = V.Load(row.Highest + x);

            // Black and white are the other counts' business.
            V isAsked = V.AndNot(
                V.Load(row.Counted + x) & V.AtMost(highest - lowest, span), V.AtMost(level, black) | V.AtMost(white, level));
            V miss = V.Distance(level, V.Average(lowest, highest)) & isAsked;
            V isOff = V.AtMost(offBy, miss), isFar = V.AtMost(farBy, miss);
            off -= isOff;
            bareOff -= row.Bare(isOff, x);
            far -= isFar;
            bareFar -= row.Bare(isFar, x);
            offBelow -= isOff & V.AtMost(level, lowest);
            oneBit -= isFar & V.AtMost(V.Min(V.Distance(miss, topBit), V.Distance(miss, topBit >>> 1)), slack);
            V unlike = V.Max(V.Distance(level, V.Load(row.Middle + x - 2)), V.Distance(level, V.Load(row.Middle + x + 2)));
            repeated -= isOff & V.AtMost(unlike, miss >>> 1);
        }

        group[Off] += V.WideSum(off);
        group[BareOff] += V.WideSum(bareOff);
        group[Far] += V.WideSum(far);
        group[BareFar] += V.WideSum(bareFar);
        group[OffBelow] += V.WideSum(offBelow);
        group[OneBit] += V.WideSum(oneBit);
        group[OffRepeated] += V.WideSum(repeated);
    }
}
