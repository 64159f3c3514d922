namespace Denoise.FixedPoint;

/// <summary>Stages one after the other. A few rows at a time go through them all, so that they stay in the cache.</summary>
internal sealed unsafe class ChainStage : Stage
{
    // Even, and enough for each field of a mosaic to get the two rows that some kernels make at once.
    private const int BatchRows = 4;

    private readonly Stage[] _stages;
    private readonly Rows _even;
    private readonly Rows _odd;

    private ChainStage(Stage[] stages, int rowBytes, WorkingMemory memory)
        : base(stages.Sum(stage => stage.Lag), stages.Sum(stage => stage.Reach))
    {
        _stages = stages;
        _even = memory.AllocateScratchRows(BatchRows, rowBytes);
        _odd = stages.Length > 2 ? memory.AllocateScratchRows(BatchRows, rowBytes) : default;
    }

    /// <param name="stages">One or more.</param>
    /// <param name="rowBytes">The longest row that passes between two of them.</param>
    /// <param name="memory">Where those rows live.</param>
    public static Stage Of(IEnumerable<Stage> stages, int rowBytes, WorkingMemory memory)
    {
        Stage[] all = [.. stages];
        return all.Length == 1 ? all[0] : new ChainStage(all, rowBytes, memory);
    }

    public override bool TryCrop(int firstByte, int endByte) => _stages[^1].TryCrop(firstByte, endByte);

    protected override void OnBegin()
    {
        foreach (var stage in _stages)
        {
            stage.Begin();
        }
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int row = 0; row < count; row += BatchRows)
        {
            output = output.Skip(PushFrom(0, input.Skip(row), Math.Min(BatchRows, count - row), output));
        }
    }

    // Stages empty in order. A drained row may be swallowed by a later stage that has not filled yet.
    protected override void Finish(byte* output)
    {
        for (int i = 0; i < _stages.Length - 1; i++)
        {
            while (_stages[i].Pending > 0)
            {
                _stages[i].Drain(After(i)[0]);
                if (PushFrom(i + 1, After(i), 1, new Rows(output, 0)) == 1)
                {
                    return;
                }
            }
        }

        _stages[^1].Drain(output);
    }

    private Rows After(int stage) => stage % 2 == 0 ? _even : _odd;

    private int PushFrom(int first, Rows rows, int count, Rows output)
    {
        for (int i = first; i < _stages.Length - 1; i++)
        {
            count = _stages[i].Push(rows, count, After(i));
            rows = After(i);
        }

        return _stages[^1].Push(rows, count, output);
    }
}
