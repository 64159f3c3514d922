using System.Diagnostics;

namespace Denoise.FixedPoint;

/// <summary>
/// An estimator that learns only through its tallies, and whose stages remember nothing from frame to frame. Each frame may then
/// be divided into other strips.
/// </summary>
internal interface IOnlyTallies;

/// <summary>Filters one stored plane, as strips side by side.</summary>
internal sealed unsafe class PlanePipeline : IDividedWork
{
    // A filter that holds more than this has enough work in a row to gain from threads.
    private const int MostBytesBuiltTwice = 1 << 20;

    // Reading the clock can cost as much as a row, so of batches shorter than this only some are timed.
    private const int TimedRows = 16;

    // A strip that takes less than this is done about as soon as another thread hears of it.
    private static readonly long LeastSharedTicks = Stopwatch.Frequency / 50_000;

    private readonly (Stage Stage, int FirstByte)[] _divided, _alone;
    private readonly SharingTrials _trials;
    private (Stage Stage, int FirstByte)[] _strips;
    private long _frameTicks;
    private double _ticksPerRow = double.MaxValue;
    private Rows _input;
    private Rows _output;
    private int _count;
    private bool _last, _isTimed;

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
        var reaches = threads > 1 ? MeasureReaches(layout, plane, steps) : [];
        long bytesBefore = memory.Bytes;
        _strips = _divided = Assemble(StripColumns.Divide(layout.Width, reaches.Sum(), threads));
        _trials = new SharingTrials(Height);

        // One thread is quicker over whole rows than over each strip in turn.
        bool canChangeOver = Estimators.All.All(entry => entry.Estimator is IOnlyTallies);
        _alone = _divided.Length > 1 && canChangeOver && memory.Bytes - bytesBefore <= MostBytesBuiltTwice
            ? Assemble(StripColumns.Divide(layout.Width, reach: 0, threads: 1))
            : _divided;

        (Stage, int)[] Assemble(StripColumns[] parts)
        {
            memory.ReuseScratch();
            return
            [
                .. parts.Select(columns => new Strip(layout, plane, columns, lanes, memory, Estimators))
                    .Select(strip => (strip.Assemble(steps, reaches), strip.ByteAt(strip.Columns.First))),
            ];
        }
    }

    public EstimatorSet Estimators { get; }

    public int Height { get; }

    public int RowBytes { get; }

    public int Lag => _strips[0].Stage.Lag;

    public int StripCount => _divided.Length;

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
            (_strips, _frameTicks) = (_trials.Shares ? _divided : _alone, 0);
        }

        int writtenBefore = Math.Max(0, RowsIn - Lag);
        (_input, _count, _output, _last) = (input, count, output, last);
        _isTimed = _divided.Length > 1 && (last || (RowsIn % TimedRows) + count >= TimedRows);
        long start = _isTimed ? Stopwatch.GetTimestamp() : 0;
        if (_strips.Length > 1 && _trials.Shares && (count + (last ? Lag : 0)) * _ticksPerRow >= LeastSharedTicks)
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

        if (_isTimed)
        {
            _frameTicks += (Stopwatch.GetTimestamp() - start) * (last ? 1 : Math.Max(1, TimedRows / count));
        }

        RowsIn = last ? 0 : RowsIn + count;
        if (last)
        {
            _trials.EndFrame(_frameTicks);
            Estimators.EndFrame();
        }

        return _strips[0].Stage.RowsOut - writtenBefore;
    }

    public void Run(int part)
    {
        var (stage, firstByte) = _strips[part];
        long start = part == 0 && _isTimed && _strips.Length > 1 ? Stopwatch.GetTimestamp() : 0;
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
    private static IReadOnlyList<int> MeasureReaches(FrameLayout layout, int plane, IReadOnlyList<Step> steps)
    {
        int width = Math.Min(layout.Width, 16);
        var strip = new Strip(
            layout, plane, new(0, 0, width, width), LaneWidths.Best, new WorkingMemory(isThrowaway: true), new EstimatorSet());
        strip.Assemble(steps, reaches: []);
        return strip.StepReaches;
    }
}
