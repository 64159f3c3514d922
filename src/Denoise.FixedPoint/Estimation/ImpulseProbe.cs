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
    private readonly int _width, _white, _rowStep, _countedColumns;

    public ImpulseProbe(Channel channel, ImpulseEstimator estimator)
        : base(reach: 1)
    {
        (_tally, _width, _white) = (estimator.NewTally(channel.Memory), channel.Width, channel.MaxValue);
        int wholeWidth = channel.Strip.Stored.ChannelWidth(channel.Name, channel.Strip.Layout.Width);
        _rowStep = Math.Max(wholeWidth / 200, 1);
        _rows = PaddedRows.Ring(channel, depth: 3);
        var scratch = PaddedRows.Ring(channel, depth: 3);
        _counted = (T*)scratch[0];
        _lowest = (T*)scratch[1];
        _highest = (T*)scratch[2];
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
            CountOutliers(middle, 24, x, end, _tally.AsSpan(ImpulseTally.Flat));
            CountOutliers(middle, 64, x, end, _tally.AsSpan(ImpulseTally.Even));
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

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void CountOutliers(T* row, int span, nint x, nint end, Span<long> group)
    {
        V widest = V.Of(Level(span) - 1), white = V.Of(_white), closeBy = V.Of(Level(8) - 1);
        V offBy = V.Of(Level(48)), farBy = V.Of(Level(96)), half = V.Of(Level(128)), aboutHalf = V.Of(Level(12) - 1);
        V calm = default, close = default, off = default, far = default, topBit = default;
        for (T* counted = _counted, lows = _lowest, highs = _highest; x < end; x += V.Count)
        {
            V value = V.Load(row + x), lowest = V.Load(lows + x), highest = V.Load(highs + x);
            V isCalm = V.Load(counted + x) & V.AtMost(highest - lowest, widest);
            V deviation = V.Distance(value, V.Average(lowest, highest));
            calm -= isCalm;
            close -= isCalm & V.AtMost(deviation, closeBy);

            // Black and white are the other counts' business.
            deviation = V.AndNot(deviation & isCalm, V.Equal(value, default) | V.Equal(value, white));
            off -= V.AtMost(offBy, deviation);
            far -= V.AtMost(farBy, deviation);
            topBit -= V.AtMost(V.Distance(deviation, half), aboutHalf);
        }

        group[ImpulseTally.Calm] += V.WideSum(calm);
        group[ImpulseTally.Close] += V.WideSum(close);
        group[ImpulseTally.Off] += V.WideSum(off);
        group[ImpulseTally.Far] += V.WideSum(far);
        group[ImpulseTally.TopBit] += V.WideSum(topBit);
    }

    private int Level(int of256) => ((of256 * (_white + 1)) + 255) >> 8;
}
