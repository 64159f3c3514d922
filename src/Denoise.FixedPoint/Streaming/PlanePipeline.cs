using System.Diagnostics;

namespace Denoise.FixedPoint;

/// <summary>Filters one stored plane, as strips side by side.</summary>
internal sealed unsafe class PlanePipeline : IDividedWork
{
    // A strip that takes less than this is done about as soon as another thread hears of it.
    private static readonly long LeastSharedTicks = Stopwatch.Frequency / 50_000;

    private readonly (Stage Stage, int FirstByte)[] _strips;
    private double _ticksPerRow = double.MaxValue;
    private Rows _input;
    private Rows _output;
    private int _count;
    private bool _last;

    public PlanePipeline(
        FrameLayout layout,
        int plane,
        IReadOnlyList<Step> steps,
        int threads,
        LaneWidth lanes,
        WorkingMemory memory,
        PlanePipeline? first)
    {
        Estimators = new EstimatorSet(first?.Estimators);
        Height = layout.PlaneHeight(plane);
        RowBytes = layout.RowBytes(plane);
        int reach = threads > 1 ? MeasureReach(layout, plane, steps) : 0;
        _strips =
        [
            .. StripColumns.Divide(layout.Width, reach, threads)
                .Select(columns => new Strip(layout, plane, columns, lanes, memory, Estimators))
                .Select(strip => (strip.Assemble(steps), strip.ByteAt(strip.Columns.First))),
        ];
    }

    public EstimatorSet Estimators { get; }

    public int Height { get; }

    public int RowBytes { get; }

    public int Lag => _strips[0].Stage.Lag;

    public int StripCount => _strips.Length;

    /// <summary>The rows taken in the pass that is under way.</summary>
    public int RowsIn { get; private set; }

    public void Restart() => RowsIn = 0;

    /// <summary>Takes rows and returns how many it wrote.</summary>
    /// <param name="input">The rows.</param>
    /// <param name="count">How many: at least one, unless they only end the pass.</param>
    /// <param name="output">Where rows go. With a stride of 0 they overwrite each other, which suits a survey.</param>
    /// <param name="last">Whether these rows end the pass, which then flushes and updates the estimators.</param>
    /// <param name="workers">The threads to share the strips with.</param>
    public int Push(Rows input, int count, Rows output, bool last, WorkerPool workers)
    {
        if (RowsIn == 0)
        {
            Estimators.BeginFrame();
        }

        int writtenBefore = Math.Max(0, RowsIn - Lag);
        (_input, _count, _output, _last) = (input, count, output, last);
        if (_strips.Length > 1 && (count + (last ? Lag : 0)) * _ticksPerRow >= LeastSharedTicks)
        {
            workers.Run(this, _strips.Length);
        }
        else
        {
            for (int part = 0; part < _strips.Length; part++)
            {
                Run(part);
            }
        }

        RowsIn = last ? 0 : RowsIn + count;
        if (last)
        {
            Estimators.EndFrame();
        }

        return _strips[0].Stage.RowsOut - writtenBefore;
    }

    public void Run(int part)
    {
        var (stage, firstByte) = _strips[part];
        long start = part == 0 && _strips.Length > 1 ? Stopwatch.GetTimestamp() : 0;
        if (RowsIn == 0)
        {
            stage.Begin();
        }

        var output = _output.Shift(firstByte);
        int written = stage.Push(_input.Shift(firstByte), _count, output);
        while (_last && stage.Pending > 0)
        {
            stage.Drain(output[written++]);
        }

        if (start != 0 && written > 0)
        {
            _ticksPerRow = (double)(Stopwatch.GetTimestamp() - start) / written;
        }
    }

    // Only built stages know their reach, so a narrow strip is built to ask, and thrown away.
    private static int MeasureReach(FrameLayout layout, int plane, IReadOnlyList<Step> steps)
    {
        int width = Math.Min(layout.Width, 16);
        var strip = new Strip(
            layout, plane, new(0, 0, width, width), LaneWidths.Best, new WorkingMemory(isThrowaway: true), new EstimatorSet());
        return strip.ReachInColumns(strip.Assemble(steps));
    }
}
