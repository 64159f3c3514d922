using System.Diagnostics;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.V4l2;

/// <summary>
/// A V4L2 camera. Rows are handed over where they lie in the driver's buffer, and only whole, fresh frames are.
/// </summary>
internal sealed unsafe class V4l2Source : FrameSource
{
    private const int StopCheckMilliseconds = 100;

    // A frame that has waited longer than this gives way to a newer one, which bounds the delay behind a slow sink.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    private readonly V4l2Device _device;
    private readonly V4l2Mode _mode;
    private readonly V4l2Buffers _buffers;
    private readonly TimeSpan _timeout;
    private readonly CancellationToken _stop;
    private FilledBuffer _frame;
    private bool _holdsFrame;
    private uint? _lastSequence;

    private V4l2Source(V4l2Device device, V4l2Mode mode, TimeSpan? timeout, CancellationToken stop)
        : base(device.Path, mode.Layout, mode.Info)
    {
        (_device, _mode, _stop) = (device, mode, stop);

        // A USB camera can take seconds over its first frame.
        _timeout = timeout ?? TimeSpan.FromSeconds(10 + (3 / (mode.Info.FrameRate?.Value ?? 30)));
        _buffers = new V4l2Buffers(device, mode.MemoryPlanes);
    }

    public override bool CanRewind => true;

    /// <summary>Whether a path is a video node, or has the name of one that is unplugged.</summary>
    public static bool Handles(string path) => FileStatus.Of(path)?.IsVideoDevice
        ?? (path.StartsWith(V4l2Device.PathPrefix, StringComparison.Ordinal)
            || path.StartsWith("/dev/v4l/", StringComparison.Ordinal));

    public static FrameSource Open(string path, SourceSettings settings, CancellationToken stop) =>
        Open(V4l2Device.Open(path), settings, stop);

    /// <summary>Takes over the device, and closes it on failure too.</summary>
    public static FrameSource Open(V4l2Device device, SourceSettings settings, CancellationToken stop)
    {
        try
        {
            return new V4l2Source(device, V4l2Mode.Negotiate(device, settings), settings.Timeout, stop);
        }
        catch
        {
            device.Dispose();
            throw;
        }
    }

    public override void Dispose() => _device.Dispose();

    protected override bool StartFrame()
    {
        Release();
        long started = Stopwatch.GetTimestamp(), badBefore = BadFrames;
        while (!_stop.IsCancellationRequested)
        {
            if (TakeFreshFrame())
            {
                return true;
            }

            if (Stopwatch.GetElapsedTime(started) > _timeout)
            {
                throw new InputException(BadFrames > badBefore
                    ? $"{Name} sent only damaged frames for {_timeout.TotalSeconds:0.#} s. Try a smaller size or another port."
                    : $"{Name} sent no frame for {_timeout.TotalSeconds:0.#} s. Check its cable, its power and its signal.");
            }

            _device.File.WaitForInput(StopCheckMilliseconds);
        }

        return false;
    }

    protected override RowBatch FetchRows(int plane, int first, int count)
    {
        var (memory, offset, stride) = _mode.Planes[plane];
        byte* start = (byte*)_frame.Planes[memory].Start + offset + ((long)first * stride);
        int rowBytes = Layout.RowBytes(plane);
        return new RowBatch(
            new ReadOnlySpan<byte>(start, ((count - 1) * stride) + rowBytes), plane, first, count, stride, rowBytes);
    }

    // One turn of the ring at most, so that it ends whatever the driver's clock says.
    private bool TakeFreshFrame()
    {
        for (int turn = 0; turn < _buffers.Count && (!_holdsFrame || IsStale(_frame)) && _buffers.TryTake(out var next); turn++)
        {
            CountGapBefore(next.Sequence);
            if (next.HasError || !IsWhole(next))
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

    // What a short frame lacks would be filled by the rows of an older one.
    private bool IsWhole(in FilledBuffer buffer)
    {
        for (int plane = 0; plane < _mode.Planes.Length; plane++)
        {
            var (memory, offset, stride) = _mode.Planes[plane];
            if (buffer.Planes[memory].Bytes < offset + ((Layout.PlaneHeight(plane) - 1L) * stride) + Layout.RowBytes(plane))
            {
                return false;
            }
        }

        return true;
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
