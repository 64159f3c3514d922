using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// The running mean of one channel, on lanes of short that are no wider than a block. It writes <see cref="MeanRows"/>.
/// </summary>
internal sealed unsafe class MeanStage<TSample, V> : Stage
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly TemporalEstimator _estimator;
    private readonly FrameHistory _history;
    private readonly BlockRow _blocks;
    private readonly BlockProbe<V> _probe;
    private readonly BlockPlanner<V> _planner;
    private readonly MotionDetector<V> _detector;
    private readonly MosaicChange<V>? _mosaic;
    private readonly RowRing _samples, _working, _differences;
    private readonly short* _sharesQ15, _keptQ15, _scratch;
    private readonly int _width, _widthRead, _gainsAt, _maxValue, _fractionBits, _gainSpacing, _color;
    private int _rowsKept, _pairsCompared;

    /// <param name="channel">The channel.</param>
    /// <param name="estimator">What its strips share.</param>
    /// <param name="frames">The longest mean, from 1 to <see cref="MostFrames"/>.</param>
    /// <param name="mosaic">For a colour of a mosaic, what it shares with the other three.</param>
    public MeanStage(Channel channel, TemporalEstimator estimator, double frames, MosaicChange<V>? mosaic)
        : base(lag: Block + FrameHistory.SlotRows - 1, reach: Block + MotionDetector<V>.Reach)
    {
        var memory = channel.Memory;
        (_estimator, _maxValue, _fractionBits) = (estimator, channel.MaxValue, MeanRows.FractionBits(channel));
        _gainSpacing = channel.Strip.Format.Model == ColorModel.Bayer ? 2 : 4;
        _history = estimator.NewHistory(channel);
        _widthRead = Math.Min(channel.Width - _history.First, _history.Width + BlockProbe<V>.Reach);
        (_width, _gainsAt) = (Math.Min(_widthRead, _history.Width), MeanRows.GainsAt(channel.Width));
        _blocks = new BlockRow(memory, _history.Width / Block);
        _probe = new(channel, _history.First, _blocks, estimator);
        _planner = new(_blocks, estimator, (float)(1 / Math.Sqrt(frames)));
        _detector = new(memory, _history.Width);
        (_mosaic, _color) = (mosaic, mosaic?.Add(channel, _detector) ?? 0);
        (_samples, _working, _differences) = (Ring(), Ring(), Ring());
        _sharesQ15 = memory.AllocateScratch<short>(5 * _history.Width);
        _keptQ15 = _sharesQ15 + (2 * _history.Width);
        _scratch = _keptQ15 + (2 * _history.Width);

        RowRing Ring() => new(memory, Lag + 1, _history.Width * sizeof(short), Block * sizeof(short), isScratch: true);
    }

    protected override void OnBegin()
    {
        _rowsKept = _pairsCompared = 0;
        _planner.Begin();
        _detector.Begin(_estimator.Noise);

        // The probe reads one difference beyond each end.
        for (int y = 0; y <= Lag; y++)
        {
            short* differences = (short*)_differences[y];
            differences[-1] = differences[_history.Width] = 0;
        }
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int i = 0; i < count; i++)
        {
            Keep((TSample*)input[i]);
            int y = RowsIn + i - Lag;
            if (y >= 0)
            {
                Write(y, output[y - RowsOut]);
            }
        }
    }

    protected override void Finish(byte* output)
    {
        // A last row without a partner is paired with the one above it.
        if (_rowsKept % 2 == 1)
        {
            int bytes = (_history.Width + BlockProbe<V>.Reach) * sizeof(short), above = Math.Max(_rowsKept - 2, 0);
            Rows.Copy(_samples[above], _samples[_rowsKept], bytes);
            Rows.Copy(_working[above], _working[_rowsKept], bytes);
            _rowsKept++;
        }

        Write(RowsOut, output);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Keep(TSample* row)
    {
        short* samples = (short*)_samples[_rowsKept], working = (short*)_working[_rowsKept++];
        MeanKernels<V>.Widen(
            row + _history.First, samples, working, _widthRead, _maxValue, _fractionBits, _estimator.Working.Shift);

        // Mirrored samples fill the last block, and the columns beyond it that are measured.
        for (int x = _widthRead; x < _history.Width + BlockProbe<V>.Reach; x++)
        {
            int mirrored = Math.Max((2 * (_widthRead - 1)) - x, 0);
            (samples[x], working[x]) = (samples[mirrored], working[mirrored]);
        }
    }

    private void Write(int y, byte* output)
    {
        if (y % FrameHistory.SlotRows == 0)
        {
            StartSlot(y / 2);
        }

        // Means go straight to the output as a rule. The end of their last block then runs into the gains, which come after.
        var (shift, nextShift) = (_estimator.Working.Shift, _estimator.Working.NextShift);
        short* samples = (short*)_samples[y], history = _history.NewMeans(y), target = (short*)output + _history.First;
        short* means = !_estimator.HasHistory ? samples : nextShift != shift ? _scratch : target;
        if (_estimator.HasHistory)
        {
            short* working = (short*)_working[y], differences = (short*)_differences[y];
            short* keptQ15 = _keptQ15 + (y / 2 % 2 * _history.Width);
            MeanKernels<V>.Blend(samples, working, differences, keptQ15, history, means, _history.Width, shift);
        }

        if (means != target)
        {
            MeanKernels<V>.Widen((ushort*)means, means, history, _history.Width, ushort.MaxValue, bits: 0, nextShift);
            Rows.Copy(means, target, _width * sizeof(short));
        }

        _history.FillMargins(history);
        if (y % _gainSpacing == 0)
        {
            WriteGains(y, (short*)(output + _gainsAt) + _history.First);
        }
    }

    private void WriteGains(int y, short* gainsQ12)
    {
        if (!_estimator.HasHistory)
        {
            new Span<short>(gainsQ12, _width).Fill(MeanKernels<V>.UnitGainQ12);
            return;
        }

        int fixedShareQ15 = (int)(short.MaxValue * _estimator.Noise.FixedShare);
        BlockPlan* plans = y < _blocks.Top ? _blocks.PlansAbove : _blocks.Plans;
        MeanKernels<V>.FindGains(_sharesQ15, plans, _scratch, _history.Width, fixedShareQ15);
        Rows.Copy(_scratch, gainsQ12, _width * sizeof(short));
    }

    /// <summary>Decides the two pairs of rows that share a row of shares in the history, and a row of gains.</summary>
    private void StartSlot(int firstPair)
    {
        int pairs = _rowsKept / 2, end = Math.Min(firstPair + 2, pairs);
        short* upper = _sharesQ15, lower = upper + ((end - 1 - firstPair) * _history.Width);
        for (int pair = firstPair; pair < end; pair++)
        {
            while (_pairsCompared < Math.Min(pair + 2, pairs))
            {
                Compare(_pairsCompared++);
            }

            if (_estimator.HasHistory)
            {
                short* sharesQ15 = pair == firstPair ? upper : lower;
                _detector.FindShares(pair, isLast: pair + 1 == pairs, sharesQ15);
                if (firstPair > 0)
                {
                    _mosaic?.Raise(_color, pair, sharesQ15, _history.Width, _estimator.Noise.CellGain);
                }
            }
        }

        // A mosaic's other colours may start the next slot before this one does. For the first, none has compared anything yet.
        if (_pairsCompared < pairs)
        {
            Compare(_pairsCompared++);
        }

        byte* sharesQ8 = _history.NewSharesQ8(2 * firstPair);
        if (_estimator.HasHistory)
        {
            MeanKernels<V>.SplitShares(upper, lower, sharesQ8, _keptQ15, _history.Width);
        }
        else
        {
            new Span<byte>(sharesQ8, _history.Width).Fill(byte.MaxValue);
        }

        _history.FillMargins(sharesQ8);
    }

    private void Compare(int pair)
    {
        if (2 * pair % Block == 0)
        {
            _blocks.MoveTo(2 * pair, Math.Min(Block, _rowsKept - (2 * pair)), _samples, _working, _differences, _history);
            if (_estimator.HasHistory)
            {
                _planner.PlanRow();
            }

            _probe.Observe();
        }

        if (_estimator.HasHistory)
        {
            _detector.Compare(_blocks, pair);
        }
    }
}
