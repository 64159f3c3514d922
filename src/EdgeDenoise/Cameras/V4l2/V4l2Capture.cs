using System.Diagnostics;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Cameras.V4l2;

/// <summary>
/// Takes a running camera's buffers, one at a time. Only whole, fresh frames are handed on, and the rest are counted.
/// </summary>
/// <param name="isWhole">Whether a buffer that the driver has not flagged holds all of a frame.</param>
internal sealed class V4l2Capture(
    V4l2Device device, int memoryPlanes, Func<FilledBuffer, bool> isWhole, Ratio? rate, TimeSpan? timeout)
{
    private const int StopCheckMilliseconds = 100;

    // A frame that has waited longer than this gives way to a newer one, which bounds the delay behind a slow sink.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    private readonly V4l2Buffers _buffers = new(device, memoryPlanes);
    private FilledBuffer _frame;
    private bool _holdsFrame;
    private uint? _lastSequence;

    /// <summary>A USB camera can take seconds over its first frame.</summary>
    public TimeSpan Timeout { get; } = timeout ?? TimeSpan.FromSeconds(10 + (3 / (rate?.Value ?? 30)));

    /// <summary>The frame in hand, until the next is waited for.</summary>
    public ref readonly FilledBuffer Frame => ref _frame;

    /// <summary>When that frame was taken or, where the driver does not say, when it came.</summary>
    public TimeSpan Time { get; private set; }

    public long DroppedFrames { get; private set; }

    public long BadFrames { get; private set; }

    /// <summary>False on a stop request.</summary>
    public bool WaitForFrame(CancellationToken stop)
    {
        Release();
        long started = Stopwatch.GetTimestamp(), badBefore = BadFrames;
        while (!stop.IsCancellationRequested)
        {
            if (TakeFreshFrame())
            {
                Time = _frame.Time ?? Stopwatch.GetElapsedTime(0);
                return true;
            }

            if (Stopwatch.GetElapsedTime(started) > Timeout)
            {
                string time = $"{Timeout.TotalSeconds:0.#} s";
                throw new InputException(BadFrames > badBefore
                    ? $"{device.Path} sent only damaged frames for {time}. Try a smaller size or another port."
                    : $"{device.Path} sent no frame for {time}. Check its cable, its power and its signal.");
            }

            device.File.WaitForInput(StopCheckMilliseconds);
        }

        return false;
    }

    // One turn of the ring at most, so that it ends whatever the driver's clock says.
    private bool TakeFreshFrame()
    {
        for (int turn = 0; turn < _buffers.Count && (!_holdsFrame || IsStale(_frame)) && _buffers.TryTake(out var next); turn++)
        {
            CountGapBefore(next.Sequence);
            if (next.HasError || !isWhole(next))
            {
                BadFrames++;
                _buffers.Queue(next.Index);
                continue;
            }

            DroppedFrames += _holdsFrame ? 1 : 0;
            Release();
            (_frame, _holdsFrame) = (next, true);
        }

        return _holdsFrame;
    }

    private static bool IsStale(in FilledBuffer buffer) => Stopwatch.GetElapsedTime(0) - buffer.Time > LongestWait;

    // The count wraps at 32 bits. Some drivers repeat a number or start again, which is no drop.
    private void CountGapBefore(uint sequence)
    {
        DroppedFrames += _lastSequence is { } last ? Math.Max(0, unchecked((int)(sequence - last - 1))) : 0;
        _lastSequence = sequence;
    }

    private void Release()
    {
        if (_holdsFrame)
        {
            _holdsFrame = false;
            _buffers.Queue(_frame.Index);
        }
    }
}
