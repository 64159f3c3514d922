using static Denoise.FixedPoint.ImpulseTally;
using static Denoise.FixedPoint.ImpulseTuning;

namespace Denoise.FixedPoint;

/// <summary>The counts of an <see cref="ImpulseTally"/> that show salt and pepper.</summary>
internal static unsafe class ExtremeCounts<T, V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    /// <summary>The counts that every vector adds to.</summary>
    public static void Count(in CountedRow<T> row, LevelRange range, nint x, nint end, long[] tally)
    {
        CountClear(row, range, x, end, tally);
        CountAmid(row, range, isWhite: false, x, end, tally.AsSpan(AmidBlack));
        CountAmid(row, range, isWhite: true, x, end, tally.AsSpan(AmidWhite));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void CountLone(in CountedRow<T> sharedRow, LevelRange range, ReadOnlySpan<int> suspects, long[] tally)
    {
        var row = sharedRow;
        V black = V.Of(range.Black), white = V.Of(range.White);
        V clearBy = V.Of(range.Levels(OffParts)), besideBy = V.Of(range.Beside);
        V pepper = default, besideBlack = default, salt = default, bareSalt = default, besideWhite = default;
        V repeatedPepper = default, repeatedSalt = default;
        foreach (nint x in suspects)
        {
            V counted = V.Load(row.Counted + x), level = V.Load(row.Middle + x);
            V clearOfBlack = counted & V.AtMost(clearBy, V.SubtractOrZero(V.Load(row.Lowest + x), black));
            V clearOfWhite = counted & V.AtMost(clearBy, V.SubtractOrZero(white, V.Load(row.Highest + x)));
            V isPepper = clearOfBlack & V.AtMost(level, black), isSalt = clearOfWhite & V.AtMost(white, level);
            pepper -= isPepper;
            besideBlack -= V.AndNot(clearOfBlack & V.AtMost(V.SubtractOrZero(level, black), besideBy), isPepper);
            salt -= isSalt;
            bareSalt -= row.Bare(isSalt, x);
            besideWhite -= V.AndNot(clearOfWhite & V.AtMost(V.SubtractOrZero(white, level), besideBy), isSalt);
            V left = V.Load(row.Middle + x - 2), right = V.Load(row.Middle + x + 2);
            repeatedPepper -= isPepper & V.AtMost(V.Max(left, right), black);
            repeatedSalt -= isSalt & V.AtMost(white, V.Min(left, right));
        }

        tally[Black + Lone] += V.WideSum(pepper);
        tally[Black + BareLone] += V.WideSum(pepper);
        tally[Black + Beside] += V.WideSum(besideBlack);
        tally[Black + LoneRepeated] += V.WideSum(repeatedPepper);
        tally[White + Lone] += V.WideSum(salt);
        tally[White + BareLone] += V.WideSum(bareSalt);
        tally[White + Beside] += V.WideSum(besideWhite);
        tally[White + LoneRepeated] += V.WideSum(repeatedSalt);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void CountClear(in CountedRow<T> sharedRow, LevelRange range, nint x, nint end, long[] tally)
    {
        var row = sharedRow;
        V black = V.Of(range.Black), white = V.Of(range.White), clearBy = V.Of(range.Levels(OffParts));
        V blacks = default, whites = default, clearOfBlack = default, clearOfWhite = default;
        for (; x < end; x += V.Count)
        {
            V counted = V.Load(row.Counted + x), level = V.Load(row.Middle + x);
            blacks -= counted & V.AtMost(level, black);
            whites -= counted & V.AtMost(white, level);
            clearOfBlack -= counted & V.AtMost(clearBy, V.SubtractOrZero(V.Load(row.Lowest + x), black));
            clearOfWhite -= counted & V.AtMost(clearBy, V.SubtractOrZero(white, V.Load(row.Highest + x)));
        }

        tally[Black + All] += V.WideSum(blacks);
        tally[White + All] += V.WideSum(whites);
        tally[Black + Clear] += V.WideSum(clearOfBlack);
        tally[White + Clear] += V.WideSum(clearOfWhite);
    }

    // Dense impulses of one extreme leave no sample with eight clear neighbours, so this asks one or two. White is the black
    // of the negative.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void CountAmid(in CountedRow<T> sharedRow, LevelRange range, bool isWhite, nint x, nint end, Span<long> group)
    {
        var row = sharedRow;
        V negate = V.Of(isWhite ? -1 : 0), extreme = V.Of(isWhite ? range.White : range.Black) ^ negate, span = V.Of(range.Span);
        V notClear = V.Of(range.Levels(OffParts) - 1), besideBy = V.Of(range.Beside);
        V under = default, underStruck = default, between = default, struck = default;
        V nearlyStruck = default, opposite = default, alike = default, aslant = default, aslantStruck = default;
        for (; x < end; x += V.Count)
        {
            V counted = V.Load(row.Counted + x) & V.AtMost(V.Load(row.Above + x - 1) ^ negate, extreme);
            if (!V.Any(counted))
            {
                continue;
            }

            V level = From(extreme, negate, row.Middle + x), north = From(extreme, negate, row.Above + x);
            V west = From(extreme, negate, row.Middle + x - 1), east = From(extreme, negate, row.Middle + x + 1);
            V isUnder = V.AndNot(counted, V.AtMost(north, notClear) | V.AtMost(span, north));
            V isBetween = V.AndNot(counted, V.AtMost(V.Min(west, east), notClear) | V.AtMost(span, V.Max(west, east)));
            under -= isUnder;
            underStruck -= isUnder & V.Equal(level, default);
            V northEast = From(extreme, negate, row.Above + x + 1);
            V isAslant = V.AndNot(counted, V.AtMost(northEast, notClear) | V.AtMost(span, northEast));
            aslant -= isAslant;
            aslantStruck -= isAslant & V.Equal(level, default);
            between -= isBetween;
            struck -= isBetween & V.Equal(level, default);
            nearlyStruck -= isBetween & V.AtMost(level, besideBy);
            opposite -= isBetween & V.AtMost(span, level);
            alike -= isBetween & V.AtMost(V.Distance(west, east), notClear);
        }

        if (V.Any(under | between | aslant))
        {
            group[Under] += V.WideSum(under);
            group[UnderStruck] += V.WideSum(underStruck);
            group[Between] += V.WideSum(between);
            group[Struck] += V.WideSum(struck);
            group[NearlyStruck] += V.WideSum(nearlyStruck);
            group[Opposite] += V.WideSum(opposite);
            group[Alike] += V.WideSum(alike);
            group[Aslant] += V.WideSum(aslant);
            group[AslantStruck] += V.WideSum(aslantStruck);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V From(V extreme, V negate, T* samples) => V.SubtractOrZero(V.Load(samples) ^ negate, extreme);
}
