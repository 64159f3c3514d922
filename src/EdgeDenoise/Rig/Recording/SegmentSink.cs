using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Rig.Recording;

/// <summary>
/// Records into one segment after another. A thread of its own opens and closes them, so the frame thread allocates nothing
/// at a change and does not wait for the old segment to reach the disk.
/// </summary>
internal sealed class SegmentSink : FrameSink
{
    private readonly AutoResetEvent _nextWanted = new(false), _nextOpened = new(false);
    private readonly Func<Segment> _open;
    private readonly TimeSpan _segmentLength;
    private readonly Thread _keeper;
    private Segment? _segment;
    private ExceptionDispatchInfo? _failure;
    private long _openedAt, _framesLeft;
    private volatile bool _closing;

    public SegmentSink(BudgetFolder folder, TimeSpan segmentLength, FrameLayout layout, StreamInfo info)
        : base(layout)
    {
        (_open, _segmentLength) = (() => Segment.Open(folder, Layout, info), segmentLength);
        _keeper = Background.Start("segments", Keep);
    }

    public override void BeginFrame()
    {
        if (_framesLeft == 0 || Stopwatch.GetElapsedTime(_openedAt) >= _segmentLength)
        {
            _nextWanted.Set();
            _nextOpened.WaitOne();
            _failure?.Throw();
            (_openedAt, _framesLeft) = (Stopwatch.GetTimestamp(), _segment!.MaxFrames);
        }

        _segment!.Sink.BeginFrame();
    }

    public override void WriteRows(in RowBatch rows) => _segment!.Sink.WriteRows(rows);

    public override void EndFrame()
    {
        _segment!.Sink.EndFrame();
        _framesLeft--;
    }

    /// <summary>Every whole frame already stands in a file that has its name.</summary>
    public override void Complete()
    {
    }

    public override void Dispose()
    {
        _closing = true;
        _nextWanted.Set();
        _keeper.Join();
        _segment?.Close();
        _nextWanted.Dispose();
        _nextOpened.Dispose();
    }

    private void Keep()
    {
        while (_nextWanted.WaitOne() && !_closing)
        {
            var finished = _segment;
            try
            {
                _segment = _open();
            }
            catch (Exception error)
            {
                (_segment, _failure) = (null, ExceptionDispatchInfo.Capture(error));
            }

            _nextOpened.Set();
            finished?.Close();
        }
    }
}
