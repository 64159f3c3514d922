namespace Denoise.FixedPoint;

/// <summary>
/// Runs a 3×3 kernel down a plane. It reads rows where they lie, and keeps only the last two of each batch for the next.
/// </summary>
internal unsafe class WindowStage<V, TKernel> : Stage
    where V : struct, ILanes<V>
    where TKernel : struct, IWindowKernel<V>
{
    private readonly RowRing _kept;
    private readonly int _width;
    private readonly int _inputRowBytes;
    private readonly int _outputSampleBytes;
    private TKernel _kernel;
    private int _first;
    private int _end;

    public WindowStage(Channel channel, TKernel kernel)
        : this(channel, kernel, channel.SampleBytes, channel.SampleBytes)
    {
    }

    /// <summary>For a kernel that reads or writes something wider than samples.</summary>
    public WindowStage(Channel channel, TKernel kernel, int inputSampleBytes, int outputSampleBytes)
        : base(lag: 1, reach: 1)
    {
        _kernel = kernel;
        _end = _width = channel.Width;
        _inputRowBytes = _width * inputSampleBytes;
        _outputSampleBytes = outputSampleBytes;
        _kept = new RowRing(channel.Memory, depth: 2, _inputRowBytes);
    }

    /// <summary>For a stage whose settings change between frames or between rows.</summary>
    protected ref TKernel Kernel => ref _kernel;

    public override bool TryCrop(int firstByte, int endByte)
    {
        (_first, _end) = (firstByte / _outputSampleBytes, endByte / _outputSampleBytes);
        return true;
    }

    protected sealed override void Filter(Rows input, int count, Rows output)
    {
        int firstIn = RowsIn, lastIn = firstIn + count - 1;
        for (int y = RowsOut; y < lastIn;)
        {
            int made = TKernel.MakesTwoRows && y + 1 < lastIn ? 2 : 1;
            var rows = new WindowRows
            {
                Above = Row(Math.Max(y - 1, 0)),
                Middle = Row(y),
                Below = Row(y + 1),
                SecondBelow = Row(y + made),
                Output = output[y - RowsOut],
                SecondOutput = output[y + made - 1 - RowsOut],
            };
            Sweep(rows, y, made);
            y += made;
        }

        for (int y = Math.Max(firstIn, lastIn - 1); y <= lastIn; y++)
        {
            Rows.Copy(input[y - firstIn], _kept[y], _inputRowBytes);
        }

        byte* Row(int y) => y < firstIn ? _kept[y] : input[y - firstIn];
    }

    protected sealed override void Finish(byte* output)
    {
        int y = RowsOut;
        var rows = new WindowRows { Above = _kept[Math.Max(y - 1, 0)], Output = output, SecondOutput = output };
        rows.Middle = rows.Below = rows.SecondBelow = _kept[y];
        Sweep(rows, y, 1);
    }

    /// <summary>
    /// Makes one or two output rows from <paramref name="y"/> on. Override to keep state or a tally from row to row.
    /// </summary>
    protected virtual void Sweep(in WindowRows rows, int y, int count) =>
        RowDriver<V, TKernel>.Run(_kernel, rows, _width, _first, _end, _outputSampleBytes);
}
