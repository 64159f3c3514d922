namespace Denoise.FixedPoint;

/// <summary>Counts, on a sample of the rows, how often a sample stands out where its eight neighbours leave no doubt.</summary>
internal sealed unsafe class ImpulseProbe<T, V> : Probe
    where T : unmanaged
    where V : struct, ILanes<V>
{
    // All of these are sampled, as a first frame from a pipe is judged by its top alone.
    private const int TopRows = 32;

    // A byte lane counts this many vectors.
    private const int MostVectors = 255;

    private readonly long[] _tally;
    private readonly RowRing _rows;
    private readonly T* _counted, _lowest, _highest;
    private readonly int* _suspects;
    private readonly int _width, _white, _rowStep, _countedColumns;

    public ImpulseProbe(Channel channel, ImpulseEstimator estimator)
        : base(reach: 1)
    {
        (_tally, _width, _white) = (estimator.NewTally(channel.Memory), channel.Width, channel.MaxValue);
        int wholeWidth = channel.Strip.Stored.ChannelWidth(channel.Name, channel.Strip.Layout.Width);
        _rowStep = Math.Max(wholeWidth / 200, 1);
        _rows = channel.PaddedRing(depth: 3);
        var scratch = channel.PaddedRing(depth: 3);
        _counted = (T*)scratch[0];
        _lowest = (T*)scratch[1];
        _highest = (T*)scratch[2];
        _suspects = channel.Memory.Allocate<int>(MostVectors);
        int first = Math.Max(channel.OwnedFirst, 1 - channel.Origin);
        for (int x = first; x < Math.Min(channel.OwnedEnd, wholeWidth - 1 - channel.Origin); x++)
        {
            _counted[x] = Lane.Truncate<T>(-1);
            _countedColumns++;
        }
    }

    public override void Observe(Rows rows, int count, int firstRow)
    {
        for (int y = firstRow; y < firstRow + count; y++)
        {
            if (y <= TopRows || (y + 1 - TopRows) % _rowStep <= 2)
            {
                Rows.Copy(rows[y - firstRow], _rows[y], _width * sizeof(T));
            }

            if (y >= 2 && (y <= TopRows || (y - 1 - TopRows) % _rowStep == 0))
            {
                Count((T*)_rows[y - 2], (T*)_rows[y - 1], (T*)_rows[y]);
            }
        }
    }

    private void Count(T* above, T* middle, T* below)
    {
        _tally[ImpulseTally.Samples] += _countedColumns;
        FindRange(above, middle, below, _lowest, _highest, _width);
        for (int x = 0; x < _width; x += MostVectors * V.Count)
        {
            int end = Math.Min(_width, x + (MostVectors * V.Count));
            CountExtremes(middle, _lowest, 0, x, end, _tally.AsSpan(ImpulseTally.Black));
            CountExtremes(middle, _highest, _white, x, end, _tally.AsSpan(ImpulseTally.White));
            CountAmidExtremes(above, middle, 0, x, end, _tally.AsSpan(ImpulseTally.AmidBlack));
            CountAmidExtremes(above, middle, _white, x, end, _tally.AsSpan(ImpulseTally.AmidWhite));
            CountOutliers(middle, x, end);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void FindRange(T* above, T* middle, T* below, T* lowest, T* highest, nint width)
    {
        for (nint x = 0; x < width; x += V.Count)
        {
            V nw = V.Load(above + x - 1), n = V.Load(above + x), ne = V.Load(above + x + 1), w = V.Load(middle + x - 1);
            V sw = V.Load(below + x - 1), s = V.Load(below + x), se = V.Load(below + x + 1), e = V.Load(middle + x + 1);
            V.Store(lowest + x, V.Min(V.Min(V.Min(nw, n), V.Min(ne, w)), V.Min(V.Min(sw, s), V.Min(se, e))));
            V.Store(highest + x, V.Max(V.Max(V.Max(nw, n), V.Max(ne, w)), V.Max(V.Max(sw, s), V.Max(se, e))));
        }
    }

    // A mask is −1, so subtracting one counts it.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void CountExtremes(T* row, T* closestNeighbor, int level, nint x, nint end, Span<long> group)
    {
        V extreme = V.Of(level), wellClear = V.Of(Level(48)), justShort = V.Of(Level(16) - 1);
        V clear = default, lone = default, beside = default, all = default;
        for (T* counted = _counted; x < end; x += V.Count)
        {
            V counts = V.Load(counted + x), distance = V.Distance(V.Load(row + x), extreme);
            V isClear = counts & V.AtMost(wellClear, V.Distance(V.Load(closestNeighbor + x), extreme));
            V isExtreme = V.Equal(distance, default);
            clear -= isClear;
            lone -= isClear & isExtreme;
            beside -= isClear & V.AtMost(distance, justShort);
            all -= counts & isExtreme;
        }

        group[ImpulseTally.Clear] += V.WideSum(clear);
        group[ImpulseTally.Lone] += V.WideSum(lone);
        group[ImpulseTally.Beside] += V.WideSum(beside);
        group[ImpulseTally.All] += V.WideSum(all);
    }

    // Dense impulses of one extreme leave no sample with eight clear neighbours, so this asks one or two.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void CountAmidExtremes(T* above, T* row, int level, nint x, nint end, Span<long> group)
    {
        V extreme = V.Of(level), other = V.Of(_white - level);
        while (x < end && !V.Any(V.Equal(V.Load(above + x - 1), extreme)))
        {
            x += V.Count;
        }

        if (x >= end)
        {
            return;
        }

        V notClear = V.Of(Level(48) - 1), justShort = V.Of(Level(16) - 1);
        V under = default, underStruck = default, between = default, struck = default;
        V nearlyStruck = default, opposite = default, alike = default;
        for (T* counted = _counted; x < end; x += V.Count)
        {
            V counts = V.Load(counted + x) & V.Equal(V.Load(above + x - 1), extreme);
            if (!V.Any(counts))
            {
                continue;
            }

            V value = V.Load(row + x), north = V.Load(above + x), west = V.Load(row + x - 1), east = V.Load(row + x + 1);
            V isUnder = V.AndNot(counts, V.AtMost(V.Distance(north, extreme), notClear) | V.Equal(north, other));
            V isBetween = V.AndNot(
                V.AndNot(counts, V.Equal(west, other) | V.Equal(east, other)),
                V.AtMost(V.Min(V.Distance(west, extreme), V.Distance(east, extreme)), notClear));
            under -= isUnder;
            underStruck -= isUnder & V.Equal(value, extreme);
            between -= isBetween;
            struck -= isBetween & V.Equal(value, extreme);
            nearlyStruck -= isBetween & V.AtMost(V.Distance(value, extreme), justShort);
            opposite -= isBetween & V.Equal(value, other);
            alike -= isBetween & V.AtMost(V.Distance(west, east), notClear);
        }

        group[ImpulseTally.Under] += V.WideSum(under);
        group[ImpulseTally.UnderStruck] += V.WideSum(underStruck);
        group[ImpulseTally.Between] += V.WideSum(between);
        group[ImpulseTally.Struck] += V.WideSum(struck);
        group[ImpulseTally.NearlyStruck] += V.WideSum(nearlyStruck);
        group[ImpulseTally.Opposite] += V.WideSum(opposite);
        group[ImpulseTally.Alike] += V.WideSum(alike);
    }

    // Most vectors hold no outlier, so those that may are listed and counted apart.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void CountOutliers(T* row, nint x, nint end)
    {
        V flatSpan = V.Of(Level(24) - 1), gentleSpan = V.Of(Level(64) - 1), closeBy = V.Of(Level(8) - 1), offBy = V.Of(Level(48));
        V darkTop = V.Of(_white / 8), dimTop = V.Of(Level(96) - 1), leastStep = V.Of(Level(4));
        V flat = default, flatClose = default, gentle = default, gentleClose = default, dark = default, dim = default;
        V smooth = default;
        int* next = _suspects;
        for (T* counted = _counted, lows = _lowest, highs = _highest; x < end; x += V.Count)
        {
            V counts = V.Load(counted + x), lowest = V.Load(lows + x), highest = V.Load(highs + x), span = highest - lowest;
            V isFlat = counts & V.AtMost(span, flatSpan), isGentle = counts & V.AtMost(span, gentleSpan);
            V value = V.Load(row + x), deviation = V.Distance(value, V.Average(lowest, highest));
            V isClose = V.AtMost(deviation, closeBy);
            smooth -= counts & V.AtMost(span, closeBy);
            flat -= isFlat;
            flatClose -= isFlat & isClose;
            gentle -= isGentle;
            gentleClose -= isGentle & isClose;
            dark -= counts & V.AtMost(value, darkTop);
            dim -= counts & V.AtMost(highest, dimTop);
            *next = (int)x;
            next += V.Any(isGentle & V.AtMost(V.Min(offBy, PointStep(span, leastStep)), deviation)) ? 1 : 0;
        }

        _tally[ImpulseTally.Flat + ImpulseTally.Calm] += V.WideSum(flat);
        _tally[ImpulseTally.Flat + ImpulseTally.Close] += V.WideSum(flatClose);
        _tally[ImpulseTally.Gentle + ImpulseTally.Calm] += V.WideSum(gentle);
        _tally[ImpulseTally.Gentle + ImpulseTally.Close] += V.WideSum(gentleClose);
        _tally[ImpulseTally.Smooth] += V.WideSum(smooth);
        _tally[ImpulseTally.Dark] += V.WideSum(dark);
        _tally[ImpulseTally.Dim] += V.WideSum(dim);
        if (next != _suspects)
        {
            CountSuspects(row, new(_suspects, (int)(next - _suspects)));
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void CountSuspects(T* row, ReadOnlySpan<int> suspects)
    {
        V flatSpan = V.Of(Level(24) - 1), gentleSpan = V.Of(Level(64) - 1), white = V.Of(_white), leastStep = V.Of(Level(4));
        V offBy = V.Of(Level(48)), farBy = V.Of(Level(96)), half = V.Of(Level(128)), aboutHalf = V.Of(Level(12) - 1);
        V off = default, far = default, topBit = default, flatOff = default, flatFar = default, flatTopBit = default;
        V smoothSpan = V.Of(Level(8) - 1), smoothOff = default, peaks = default, pits = default;
        foreach (nint x in suspects)
        {
            V value = V.Load(row + x), lowest = V.Load(_lowest + x), highest = V.Load(_highest + x), span = highest - lowest;
            V isFlat = V.AtMost(span, flatSpan), isGentle = V.Load(_counted + x) & V.AtMost(span, gentleSpan);

            // Black and white are the other counts' business.
            V deviation = V.AndNot(
                V.Distance(value, V.Average(lowest, highest)) & isGentle, V.Equal(value, default) | V.Equal(value, white));
            V isOff = V.AtMost(offBy, deviation), isFar = V.AtMost(farBy, deviation);
            V isTopBit = V.AtMost(V.Distance(deviation, half), aboutHalf);
            V isFaint = V.AndNot(V.AtMost(PointStep(span, leastStep), deviation), isOff), isPit = V.AtMost(value, lowest);
            off -= isOff;
            far -= isFar;
            topBit -= isTopBit;
            flatOff -= isOff & isFlat;
            flatFar -= isFar & isFlat;
            flatTopBit -= isTopBit & isFlat;
            smoothOff -= isOff & V.AtMost(span, smoothSpan);
            peaks -= V.AndNot(isFaint, isPit);
            pits -= isFaint & isPit;
        }

        _tally[ImpulseTally.Gentle + ImpulseTally.Off] += V.WideSum(off);
        _tally[ImpulseTally.Gentle + ImpulseTally.Far] += V.WideSum(far);
        _tally[ImpulseTally.Gentle + ImpulseTally.TopBit] += V.WideSum(topBit);
        _tally[ImpulseTally.Flat + ImpulseTally.Off] += V.WideSum(flatOff);
        _tally[ImpulseTally.Flat + ImpulseTally.Far] += V.WideSum(flatFar);
        _tally[ImpulseTally.Flat + ImpulseTally.TopBit] += V.WideSum(flatTopBit);
        _tally[ImpulseTally.SmoothOff] += V.WideSum(smoothOff);
        _tally[ImpulseTally.FaintPeaks] += V.WideSum(peaks);
        _tally[ImpulseTally.FaintPits] += V.WideSum(pits);
    }

    // A deviation that grain all but never reaches. It matters only for spans under a quarter of white, which cannot overflow.
    [MethodImpl(AggressiveInlining)]
    private static V PointStep(V span, V leastStep) => span + span + span + leastStep;

    private int Level(int of256) => ((of256 * (_white + 1)) + 255) >> 8;
}
