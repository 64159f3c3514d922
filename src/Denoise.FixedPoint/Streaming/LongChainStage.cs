namespace Denoise.FixedPoint;

/// <summary>A chain with many steps that estimate, whose surveys take time in proportion to its length.</summary>
/// <remarks>
/// Each such step is surveyed on the output of the steps before it. Running them all again for every survey would take time in
/// proportion to the square of their number. So a survey stops at the step that it is for, and keeps that step's input. The next
/// survey goes on from those rows. The settings that result are the same.
/// </remarks>
internal sealed unsafe class LongChainStage : Stage
{
    // Shorter chains lose little by starting again, and so hold no plane.
    private const int FewestEstimatingSteps = 17;

    // A plane is held only if it has no more rows than this for each step, so the width and the chain still bound the memory.
    private const int MostRowsForEachStep = 256;

    private const int BatchRows = 4;

    private readonly Stage _whole, _head;
    private readonly Stage[] _stages;
    private readonly EstimatorSet _estimators;
    private readonly Rows _held, _batch;
    private readonly int _firstStep, _headLength, _rowBytes;

    // The held rows are the input of this stage. It is 0 while none are held.
    private int _heldFor, _heldRows;
    private Stage? _running;

    private LongChainStage(
        Stage whole, Stage[] stages, int firstStep, int headLength, EstimatorSet estimators, Rows held, int rowBytes,
        WorkingMemory memory)
        : base(whole.Lag, whole.Reach)
    {
        (_whole, _stages, _firstStep, _headLength, _estimators) = (whole, stages, firstStep, headLength, estimators);
        (_held, _batch, _rowBytes) = (held, memory.AllocateRows(BatchRows, rowBytes), rowBytes);
        _head = ChainStage.Of(stages[..headLength], rowBytes, memory);
    }

    /// <summary>This stage for a long chain, and a plain <see cref="ChainStage"/> for any other.</summary>
    /// <param name="stages">One for each step, and perhaps one at each end that unpacks and packs.</param>
    /// <param name="firstStep">The index of step 0 among them.</param>
    /// <param name="estimators">Those that the stages share.</param>
    /// <param name="height">The most rows that the plane has.</param>
    /// <param name="rowBytes">The longest row that passes between two stages.</param>
    /// <param name="memory">Where those rows live.</param>
    public static Stage Of(
        Stage[] stages, int firstStep, EstimatorSet estimators, int height, int rowBytes, WorkingMemory memory)
    {
        var whole = ChainStage.Of(stages, rowBytes, memory);
        if (stages.Length < FewestEstimatingSteps)
        {
            return whole;
        }

        int[] steps = [.. estimators.All.Select(entry => entry.Site.Step).Distinct()];
        if (steps.Length < FewestEstimatingSteps || whole.Lag == 0 || height > steps.Length * MostRowsForEachStep
            || (long)height * WorkingMemory.Aligned(rowBytes) > int.MaxValue / 2)
        {
            return whole;
        }

        var held = memory.AllocateRows(height, rowBytes);
        return new LongChainStage(whole, stages, firstStep, firstStep + steps[1], estimators, held, rowBytes, memory);
    }

    public override bool TryCrop(int firstByte, int endByte) => _whole.TryCrop(firstByte, endByte);

    protected override void OnBegin()
    {
        int surveyed = SurveyedStage();
        if (surveyed < _headLength)
        {
            // Either a frame is to be filtered, or the surveys start from the top. Whatever is held is out of date.
            _heldFor = 0;
        }

        (_running, _heldRows) = _heldFor > 0 ? (null, _heldRows) : (surveyed < 0 ? _whole : _head, 0);
        _running?.Begin();
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        if (_running == _whole)
        {
            _whole.Push(input, count, output);
        }
        else if (_running == _head)
        {
            _heldRows += _head.Push(input, count, _held.Skip(_heldRows));
        }
    }

    protected override void Finish(byte* output)
    {
        if (_running == _whole)
        {
            _whole.Drain(output);
        }
        else if (Pending == 1)
        {
            // A survey's output is thrown away, so none is written. The last row to be drained marks its end.
            EndSurvey();
        }
    }

    private int SurveyedStage()
    {
        var all = _estimators.All;
        for (int i = 0; i < all.Count; i++)
        {
            if (!all[i].Estimator.IsReady)
            {
                return _firstStep + all[i].Site.Step;
            }
        }

        return -1;
    }

    private void EndSurvey()
    {
        while (_running == _head && _head.Pending > 0)
        {
            _head.Drain(_held[_heldRows++]);
        }

        int surveyed = SurveyedStage();
        if (surveyed >= _headLength)
        {
            for (_heldFor = Math.Max(_heldFor, _headLength); _heldFor < surveyed; _heldFor++)
            {
                Replay(_stages[_heldFor], keep: true);
            }

            Replay(_stages[surveyed], keep: false);
        }
    }

    // A stage's output never runs ahead of its input, so it can take the place of the rows that it was made from.
    private void Replay(Stage stage, bool keep)
    {
        stage.Begin();
        for (int y = 0; y < _heldRows || stage.Pending > 0; y += BatchRows)
        {
            int first = stage.RowsOut;
            if (y < _heldRows)
            {
                stage.Push(_held.Skip(y), Math.Min(BatchRows, _heldRows - y), _batch);
            }
            else
            {
                stage.Drain(_batch[0]);
            }

            _batch.CopyTo(_held.Skip(first), keep ? stage.RowsOut - first : 0, _rowBytes);
        }
    }
}
