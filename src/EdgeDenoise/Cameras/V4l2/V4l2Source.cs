using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.V4l2;

/// <summary>
/// A V4L2 camera. Rows are handed over where they lie in the driver's buffer, and only whole, fresh frames are.
/// </summary>
internal sealed unsafe class V4l2Source : FrameSource
{
    private readonly V4l2Device _device;
    private readonly V4l2Mode _mode;
    private readonly V4l2Capture _capture;
    private readonly CancellationToken _stop;

    private V4l2Source(V4l2Device device, V4l2Mode mode, TimeSpan? timeout, CancellationToken stop)
        : base(device.Path, mode.Layout, mode.Info)
    {
        (_device, _mode, _stop) = (device, mode, stop);
        _capture = new V4l2Capture(device, mode.MemoryPlanes, IsWhole, mode.Info.FrameRate, timeout);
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
            return JpegCamera.TryOpen(device, settings, stop)
                ?? new V4l2Source(device, V4l2Mode.Negotiate(device, settings), settings.Timeout, stop);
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
        try
        {
            bool came = _capture.WaitForFrame(_stop);
            Info.Clock!.Time = _capture.Time;
            return came;
        }
        finally
        {
            (DroppedFrames, BadFrames) = (_capture.DroppedFrames, _capture.BadFrames);
        }
    }

    protected override RowBatch FetchRows(int plane, int first, int count)
    {
        var (memory, offset, stride) = _mode.Planes[plane];
        byte* start = (byte*)_capture.Frame.Planes[memory].Start + offset + ((long)first * stride);
        int rowBytes = Layout.RowBytes(plane);
        return new RowBatch(
            new ReadOnlySpan<byte>(start, ((count - 1) * stride) + rowBytes), plane, first, count, stride, rowBytes);
    }

    // What a short frame lacks would be filled by the rows of an older one.
    private bool IsWhole(FilledBuffer buffer)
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
}
