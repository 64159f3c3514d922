using static Denoise.FixedPoint.ImpulseTuning;

namespace Denoise.FixedPoint;

/// <summary>Counts, on a sample of the rows, how often a sample stands out where its eight neighbours leave no doubt.</summary>
internal sealed unsafe class ImpulseProbe<T, V> : Probe
    where T : unmanaged
    where V : struct, ILanes<V>
{
    // A byte lane holds a count of two for each of this many vectors.
    private const int MostVectors = 127;

    private readonly ImpulseEstimator _estimator;
    private readonly long[] _tally;
    private readonly RowRing _rows;
    private readonly T* _lanes;
    private readonly int* _suspects;
    private readonly int _width, _maxValue, _rowStep, _countedColumns;

    // In a mosaic, the row's other colour: its rows, its width, and the bytes from this colour to it.
    private readonly RowRing _others;
    private readonly int _otherWidth, _toOther;
    private CountedRow<T> _row;

    public ImpulseProbe(Channel channel, ImpulseEstimator estimator)
        : base(reach: 2)
    {
        (_estimator, _tally) = (estimator, estimator.NewStripTally(channel.Memory));
        (_width, _maxValue) = (channel.Width, channel.MaxValue);
        int wholeWidth = channel.Strip.Stored.ChannelWidth(channel.Name, channel.Strip.Layout.Width);
        _rowStep = Math.Max(wholeWidth / SamplesPerRow, 1);
        _rows = channel.PaddedRing(depth: 3);
        var scratch = channel.PaddedRing(depth: 5);
        _row.Counted = (T*)scratch[0];
        _row.Lowest = (T*)scratch[1];
        _row.Highest = (T*)scratch[2];
        _row.IsHaloed = (T*)scratch[3];
        _row.IsMoated = (T*)scratch[4];
        _lanes = channel.Memory.Allocate<T>(V.Count);
        _suspects = channel.Memory.Allocate<int>(MostVectors);
        int first = Math.Max(channel.OwnedFirst, 1 - channel.Origin);
        for (int x = first; x < Math.Min(channel.OwnedEnd, wholeWidth - 1 - channel.Origin); x++)
        {
            _row.Counted[x] = Lane.Truncate<T>(-1);
            _countedColumns++;
        }

        if (channel.Strip.Format.Model == ColorModel.Bayer)
        {
            var other = channel with { Name = channel.Name == 'E' ? 'O' : 'E' };
            (_others, _otherWidth) = (PaddedRows.Ring(channel.Memory, 2, (_width + 1) * sizeof(T)), other.Width);
            _toOther = channel.Name == 'E' ? channel.Strip.ChannelPitch : -channel.Strip.ChannelPitch;
        }
    }

    public override void Observe(Rows rows, int count, int firstRow)
    {
        for (int y = firstRow; y < firstRow + count && _countedColumns > 0; y++)
        {
            if (y <= TopRows || (y + 1 - TopRows) % _rowStep <= 2)
            {
                Rows.Copy(rows[y - firstRow], _rows[y], _width * sizeof(T));
            }

            if (_otherWidth > 0 && IsCounted(y))
            {
                Rows.Copy(rows[y - firstRow] + _toOther, _others[y], _otherWidth * sizeof(T));
                PaddedRows.Mirror((T*)_others[y], _otherWidth);
            }

            if (IsCounted(y - 1))
            {
                Count(y - 1);
            }
        }
    }

    private bool IsCounted(int y) => y >= 1 && (y < TopRows || (y - TopRows) % _rowStep == 0);

    private void Count(int y)
    {
        _row.Above = (T*)_rows[y - 1];
        _row.Middle = (T*)_rows[y];
        _row.Below = (T*)_rows[y + 1];
        PaddedRows.Mirror(_row.Middle, _width);
        _row.OtherToLeft = _otherWidth == 0 ? null : (T*)_others[y] - (_toOther > 0 ? 1 : 0);
        _tally[ImpulseTally.Samples] += _countedColumns;
        MeasureRanges();
        var range = _estimator.Range;
        for (int x = 0; x < _width; x += MostVectors * V.Count)
        {
            int end = Math.Min(_width, x + (MostVectors * V.Count));
            var suspects =
                new ReadOnlySpan<int>(_suspects, OutlierCounts<T, V>.CountCalm(_row, range, x, end, _tally, _suspects));
            ExtremeCounts<T, V>.Count(_row, range, x, end, _tally);
            if (!suspects.IsEmpty)
            {
                FindHalos(suspects);
                OutlierCounts<T, V>.CountOff(_row, range, FlatParts, suspects, _tally.AsSpan(ImpulseTally.Flat));
                OutlierCounts<T, V>.CountOff(_row, range, GentleParts, suspects, _tally.AsSpan(ImpulseTally.Gentle));
                ExtremeCounts<T, V>.CountLone(_row, range, suspects, _tally);
            }
        }
    }

    // Of each sample's eight neighbours, and of the whole row.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void MeasureRanges()
    {
        var row = _row;
        V white = V.Of(_maxValue), highest = default, belowWhite = default;
        for (nint x = 0, width = _width; x < width; x += V.Count)
        {
            T* above = row.Above + x, middle = row.Middle + x, below = row.Below + x;
            V nw = V.Load(above - 1), n = V.Load(above), ne = V.Load(above + 1), w = V.Load(middle - 1);
            V sw = V.Load(below - 1), s = V.Load(below), se = V.Load(below + 1), e = V.Load(middle + 1);
            V.Store(row.Lowest + x, V.Min(V.Min(V.Min(nw, n), V.Min(ne, w)), V.Min(V.Min(sw, s), V.Min(se, e))));
            V.Store(row.Highest + x, V.Max(V.Max(V.Max(nw, n), V.Max(ne, w)), V.Max(V.Max(sw, s), V.Max(se, e))));
            V level = V.Load(middle), counted = V.Load(row.Counted + x);
            highest = V.Max(highest, level & counted);
            belowWhite = V.Max(belowWhite, V.SubtractOrZero(white, level) & counted);
        }

        KeepLargest(highest, ImpulseTally.Highest);
        KeepLargest(belowWhite, ImpulseTally.LowestBelowWhite);
    }

    [MethodImpl(AggressiveInlining)]
    private void KeepLargest(V levels, int slot)
    {
        if (V.Any(V.SubtractOrZero(levels, V.Of(_tally[slot]))))
        {
            V.Store(_lanes, levels);
            for (int i = 0; i < V.Count; i++)
            {
                _tally[slot] = Math.Max(_tally[slot], Lane.Extend(_lanes[i]));
            }
        }
    }

    // Compares the adjacent pixels with the next ones out: the corners, or in a mosaic the next of the other colour.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void FindHalos(ReadOnlySpan<int> suspects)
    {
        var row = _row;
        foreach (nint x in suspects)
        {
            T* above = row.Above + x, middle = row.Middle + x, below = row.Below + x, other = row.OtherToLeft + x;
            V adjacent = row.OtherToLeft == null
                ? V.AverageDown(Mean(middle - 1, middle + 1), Mean(above, below))
                : Mean(other, other + 1);
            V beyond = row.OtherToLeft == null
                ? V.AverageDown(Mean(above - 1, above + 1), Mean(below - 1, below + 1))
                : Mean(other - 1, other + 2);
            V excess = V.SubtractOrZero(V.Load(middle), V.Average(V.Load(row.Lowest + x), V.Load(row.Highest + x)));
            V isBright = ~V.Equal(excess, default), least = excess >>> HaloShift;
            V.Store(row.IsHaloed + x, isBright & V.Less(least, V.SubtractOrZero(adjacent, beyond)));
            V.Store(row.IsMoated + x, isBright & V.Less(least, V.SubtractOrZero(beyond, adjacent)));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Mean(T* first, T* second) => V.Average(V.Load(first), V.Load(second));
}

/// <summary>A row that an <see cref="ImpulseProbe{T, V}"/> counts, and what it has worked out for each sample.</summary>
internal unsafe struct CountedRow<T>
    where T : unmanaged
{
    public T* Above, Middle, Below;

    /// <summary>In a mosaic, the pixel of the other colour to the left of each sample. Otherwise null.</summary>
    public T* OtherToLeft;

    /// <summary>A mask of the samples that this strip counts. A mask is −1, so subtracting one counts it.</summary>
    public T* Counted;

    /// <summary>Of the eight neighbours.</summary>
    public T* Lowest, Highest;

    /// <summary>Masks of the bright samples whose adjacent pixels are raised, and of those whose are lowered.</summary>
    public T* IsHaloed, IsMoated;

    /// <summary>What a mask of samples adds to a bare count of the <see cref="ImpulseTally"/>, negated as a mask is.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Bare<V>(V mask, nint x)
        where V : struct, ILanes<V> => V.AndNot(mask, V.Load(IsHaloed + x)) + (mask & V.Load(IsMoated + x));
}
