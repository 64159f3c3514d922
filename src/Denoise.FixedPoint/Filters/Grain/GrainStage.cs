namespace Denoise.FixedPoint;

/// <summary>
/// Removes grain from one channel, from R, G and B together, or from a mosaic. With none to remove it is only a delay line.
/// </summary>
internal sealed unsafe class GrainStage<TSample, TKept, V> : Stage
    where TSample : unmanaged
    where TKept : unmanaged
    where V : struct, ILanes<V>
{
    private readonly SampleRows<TSample, TKept, V> _samples;
    private readonly IGrainFinder _finder;
    private readonly GrainPlan[] _plans;
    private readonly short* _noGrain;
    private readonly TSample* _shortRow;
    private readonly int _pitch, _maxValue;
    private GrainRemover<TSample, TKept, V> _remover;
    private WorkingRange _working;
    private int _first, _end = int.MaxValue;
    private bool _isIdle;

    /// <inheritdoc cref="SampleRows{TSample, TKept, V}(Channel[], int, bool)"/>
    public GrainStage(Channel[] colors, GrainPlan[] plans, bool areMeans)
        : base(
            colors.Length == 2 ? MosaicGrain<TSample, TKept, V>.Lag : Octaves.LookAhead(0),
            colors.Length == 2 ? MosaicGrain<TSample, TKept, V>.Reach : Octaves.Reach)
    {
        (_plans, _pitch, _maxValue) = (plans, colors[0].Strip.ChannelPitch, colors[0].MaxValue);
        _samples = new(colors, Lag, areMeans);
        _finder = _samples.IsMosaic
            ? new MosaicGrain<TSample, TKept, V>(_samples, plans[0])
            : new ChannelGrain<TSample, TKept, V>(_samples, plans);
        _noGrain = areMeans ? colors[0].Memory.Allocate<short>(_samples.Shape.Length) : null;
        _shortRow = colors[0].Memory.Allocate<TSample>(V.Count);
    }

    public override bool TryCrop(int firstByte, int endByte)
    {
        bool isAlone = _samples.Widths.Length == 1;
        (_first, _end) = isAlone ? (firstByte / sizeof(TSample), endByte / sizeof(TSample)) : (_first, _end);
        return isAlone;
    }

    protected override void OnBegin()
    {
        double sigma = 0;
        foreach (var plan in _plans)
        {
            plan.Update();
            sigma = Math.Max(sigma, plan.GreatestSigma);
        }

        (_isIdle, _samples.Height.Rows) = (sigma == 0, int.MaxValue);
        _working = WorkingRange.For(sigma, _plans[0].Range, _finder.WorkingBits, isShallow: sizeof(TSample) == 1);
        _remover = new(_working, _plans[0], _maxValue, _samples.FractionBits);
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int i = 0; i < count; i++)
        {
            _samples.Keep(RowsIn + i, input[i], _isIdle);
            int y = RowsIn + i - Lag;
            if (y >= 0)
            {
                Write(y, output[y - RowsOut]);
            }
        }
    }

    protected override void Finish(byte* output)
    {
        _samples.Height.Rows = RowsIn;
        Write(RowsOut, output);
    }

    private void Write(int y, byte* output)
    {
        if (!_isIdle && y == 0)
        {
            _finder.Start(_working);
        }

        if (!_isIdle)
        {
            _finder.Find(y);
        }

        for (int color = 0; color < _samples.Widths.Length; color++)
        {
            int width = Math.Min(_end, _samples.Widths[color]) - _first;
            TSample* target = (TSample*)(output + (color * _pitch)) + _first;
            _remover.Samples = _samples[y, color] + RowShape.Margin + _first;
            if (_isIdle && _noGrain is null)
            {
                Rows.Copy(_remover.Samples, target, width * sizeof(TSample));
                continue;
            }

            _remover.Grain = _isIdle ? _noGrain : _finder.GrainOf(y, color) + _first;
            PaddedRowDriver.Sweep<TSample, V, GrainRemover<TSample, TKept, V>>(
                _remover, width < V.Count ? _shortRow : target, width);
            if (width < V.Count)
            {
                Rows.Copy(_shortRow, target, width * sizeof(TSample));
            }
        }
    }
}
