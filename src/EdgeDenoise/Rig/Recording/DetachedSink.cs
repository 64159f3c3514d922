using System.Runtime.ExceptionServices;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Rig.Recording;

/// <summary>
/// Writes to another sink on a thread of its own, and skips the frames that this is too slow for. A network that stalls then
/// holds up neither the recording nor the alarm. It costs two frames of memory.
/// </summary>
internal sealed class DetachedSink : FrameSink
{
    private readonly FrameQueue _queue;
    private readonly FrameClock _sourceClock;
    private readonly Thread _thread;
    private Frame? _frame;
    private volatile ExceptionDispatchInfo? _failure;
    private volatile bool _closing;

    /// <param name="open">Opens the sink, for a description whose clock runs on the sink's thread.</param>
    public DetachedSink(FrameLayout layout, StreamInfo info, Func<StreamInfo, FrameSink> open)
        : base(layout)
    {
        (_queue, _sourceClock) = (new FrameQueue(layout, info.FrameRate), info.Clock!);
        _thread = Background.Start("stream", () => Run(open, info with { Clock = new() { Tick = _sourceClock.Tick } }));
    }

    public override void BeginFrame()
    {
        _failure?.Throw();
        _frame = _queue.BeginWrite(_sourceClock.Time);
    }

    public override void WriteRows(in RowBatch rows) => _frame!.Store(rows);

    public override void EndFrame() => _queue.EndWrite();

    /// <summary>A stream has no end to write.</summary>
    public override void Complete()
    {
    }

    public override void Dispose()
    {
        _closing = true;
        _thread.Join();
        _queue.Dispose();
    }

    private void Run(Func<StreamInfo, FrameSink> open, StreamInfo info)
    {
        const int PollMilliseconds = 50;
        try
        {
            using var sink = open(info);
            for (; !_closing; _queue.WaitForFrame(PollMilliseconds))
            {
                while (!_closing && _queue.Read() is { } slot)
                {
                    info.Clock!.Time = slot.Time;
                    slot.Frame.WriteTo(sink);
                }
            }
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }
    }
}
