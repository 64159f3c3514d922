namespace Denoise.FixedPoint;

internal static class StripeRows
{
    /// <summary>The ints that a row needs past its end: the rest of a block, and then a whole vector.</summary>
    public const int Overrun = 32;
}

/// <summary>Takes the offsets of rows and columns from one channel, on lanes of int. With none it is only a delay line.</summary>
internal sealed unsafe class StripeStage<TSample, V> : Stage
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private const int One = 1 << StripeEstimator.FractionBits;

    private readonly StripeEstimator _estimator;
    private readonly RowOffsets<TSample, V> _rowOffsets;
    private readonly RowRing _rows;
    private readonly TSample* _cleaned;
    private readonly int* _ditherQ4;
    private readonly int _width, _origin, _maxValue;
    private bool _hasBanding;
    private bool _isIdle;

    public StripeStage(Channel channel, StripeEstimator estimator)
        : base(StripeTuning.Neighbors, reach: (2 * StripeTuning.BlockColumns / channel.Step) - 1)
    {
        (_estimator, _width, _origin, _maxValue) = (estimator, channel.Width, channel.Origin, channel.MaxValue);
        _rowOffsets = new(channel);
        _rows = new(channel.Memory, Lag + 2, channel.RowBytes, StripeRows.Overrun * sizeof(TSample), isScratch: true);
        _cleaned = channel.Memory.Allocate<TSample>(_width + StripeRows.Overrun);

        // Rounding a whole line the same way would leave it up to half a level off. These spread that over 16 samples.
        _ditherQ4 = channel.Memory.Allocate<int>(2 * One);
        for (int i = 0; i < 2 * One; i++)
        {
            _ditherQ4[i] = 7 * i % One;
        }
    }

    protected override void OnBegin()
    {
        _hasBanding = _estimator.IsReady && _estimator.Banding.Found;
        _isIdle = !_hasBanding && !(_estimator.IsReady && _estimator.Columns.Found);
        if (!_isIdle)
        {
            _rowOffsets.Begin(_estimator.Banding);
        }
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int i = 0; i < count; i++)
        {
            int y = RowsIn + i;
            Rows.Copy(input[i], _rows[y], _width * sizeof(TSample));
            if (_hasBanding)
            {
                _rowOffsets.Add(y, (TSample*)_rows[y], (TSample*)_rows[Math.Max(y - 1, 0)]);
            }

            if (y >= Lag)
            {
                Write(y - Lag, last: y, output[y - Lag - RowsOut]);
            }
        }
    }

    protected override void Finish(byte* output) => Write(RowsOut, RowsIn - 1, output);

    private void Write(int y, int last, byte* output)
    {
        if (_hasBanding)
        {
            _rowOffsets.Find(y, last);
        }

        if (!_isIdle)
        {
            Subtract(y, (TSample*)_rows[Math.Max(y - 1, 0)], (TSample*)_rows[y], (TSample*)_rows[Math.Min(y + 1, last)]);
        }

        Rows.Copy(_isIdle ? _rows[y] : _cleaned, output, _width * sizeof(TSample));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Subtract(int y, TSample* above, TSample* row, TSample* below)
    {
        row[-1] = row[0];
        row[_width] = row[_width - 1];
        int* ofRow = _rowOffsets.OffsetsQ4, ofColumns = _estimator.ColumnOffsetsQ4 + _origin, dither = _ditherQ4;
        TSample* cleaned = _cleaned;
        V max = V.Of(_maxValue);
        for (nint x = 0, width = _width, phase = _origin + (3 * y); x < width; x += V.Count)
        {
            V sample = V.Load(row + x);
            V change = (V.Load(dither + ((x + phase) & (One - 1))) - V.Load(ofRow + x) - V.Load(ofColumns + x))
                >> StripeEstimator.FractionBits;

            // A dead flat area is clipped or drawn, and has no stripes to take away.
            V differences = (sample ^ V.Load(row + x - 1)) | (sample ^ V.Load(row + x + 1))
                | (sample ^ V.Load(above + x)) | (sample ^ V.Load(below + x));
            V.Store(cleaned + x, Lane.Clamp(sample + V.AndNot(change, V.Equal(differences, default)), default, max));
        }
    }
}
