namespace Denoise.FixedPoint;

/// <summary>
/// A step that rows flow through, top to bottom. It owns the few rows it needs, and knows nothing of files, formats or threads.
/// </summary>
/// <remarks>
/// A stage touches only a row's own samples, as the rows may be a driver's buffer or a strip of someone else's frame. Input
/// is gone when the call returns. A stage is never told the height: a survey may end a plane early.
/// It never reads its output back, and one with no lag may find that its input and output are the same rows.
/// </remarks>
internal abstract unsafe class Stage(int lag, int reach)
{
    /// <summary>Output row y is written when input row y + Lag goes in, whatever the settings of the frame.</summary>
    public int Lag => lag;

    /// <summary>How many columns to each side an output sample, or a tally, can depend on.</summary>
    public int Reach => reach;

    /// <summary>The rows taken since <see cref="Begin"/>. In <see cref="Filter"/>, the number of the first input row.</summary>
    public int RowsIn { get; private set; }

    /// <summary>The rows written since <see cref="Begin"/>: the number of the next output row.</summary>
    public int RowsOut { get; private set; }

    public int Pending => RowsIn - RowsOut;

    /// <summary>Starts a plane.</summary>
    public void Begin()
    {
        RowsIn = RowsOut = 0;
        OnBegin();
    }

    /// <summary>Takes rows, and returns how many it wrote.</summary>
    public int Push(Rows input, int count, Rows output)
    {
        if (count == 0)
        {
            return 0;
        }

        int due = Due(count);
        Filter(input, count, output);
        RowsIn += count;
        RowsOut += due;
        return due;
    }

    /// <summary>After the last input row, writes one of the <see cref="Pending"/> rows.</summary>
    public void Drain(byte* output)
    {
        Finish(output);
        RowsOut++;
    }

    /// <summary>Asks the stage to write only these bytes of each output row. One that cannot says so.</summary>
    public virtual bool TryCrop(int firstByte, int endByte) => false;

    /// <summary>The rows that come out when <paramref name="count"/> more go in.</summary>
    protected int Due(int count) => Math.Max(0, RowsIn + count - lag) - RowsOut;

    /// <summary>Picks up the settings for this frame.</summary>
    protected virtual void OnBegin()
    {
    }

    /// <summary>Takes one row or more, and writes the <see cref="Due"/> ones.</summary>
    protected abstract void Filter(Rows input, int count, Rows output);

    /// <summary>Writes row <see cref="RowsOut"/> of a plane that has <see cref="RowsIn"/> rows.</summary>
    protected virtual void Finish(byte* output) =>
        throw new InvalidOperationException("A stage without lag has nothing to drain.");
}
