using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Files;

/// <summary>Frames that follow each other in a file or a pipe. Only one batch of rows is ever in memory.</summary>
internal abstract class StreamSource(InputStream input, FrameLayout layout, StreamInfo info)
    : FrameSource(input.Name, layout, info with { File = input.File })
{
    private byte[] _batch = [];
    private long _frameStart;

    public override bool CanRewind => input.File is not null;

    protected InputStream Input => input;

    /// <summary>The current frame, counted from 1.</summary>
    protected long FrameNumber { get; private set; }

    /// <summary>The fewest bytes that a frame's pixels can take in the stream.</summary>
    protected virtual long StoredBytes => Layout.FrameBytes;

    public override void Rewind()
    {
        input.Seek(_frameStart);
        base.Rewind();
    }

    public override void Dispose() => input.Dispose();

    /// <summary>Refuses a file that cannot hold the frame that is next in it, before any of that frame is passed on.</summary>
    public void RequireWholeFrame()
    {
        if (input.Remaining is { } remaining && remaining < StoredBytes)
        {
            throw CutOff(remaining);
        }
    }

    protected override bool StartFrame()
    {
        FrameNumber++;
        if (!input.HasMore() || !ReadFrameHeader())
        {
            return false;
        }

        _frameStart = input.Position;
        RequireWholeFrame();
        return true;
    }

    protected override RowBatch FetchRows(int plane, int first, int count)
    {
        int stride = Layout.PlaneStride(plane);
        if (_batch.Length < count * stride)
        {
            _batch = new byte[count * stride];
        }

        var rows = _batch.AsSpan(0, count * stride);
        if (!ReadPixels(rows))
        {
            input.ThrowIfStopped();
            throw CutOff(input.Position - _frameStart);
        }

        return new RowBatch(rows, plane, first, count, stride, Layout.RowBytes(plane));
    }

    /// <summary>Reads up to the frame's first pixel. False if what follows is no frame, and no fault either.</summary>
    protected abstract bool ReadFrameHeader();

    /// <summary>Fills whole rows as the layout has them. False if the input ends first.</summary>
    protected virtual bool ReadPixels(Span<byte> rows) => input.Read(rows) == rows.Length;

    protected virtual InputException CutOff(long bytesPresent) =>
        new($"{DescribeCutOff(bytesPresent)} The rest was lost in recording or copying, or the header is wrong.");

    protected string DescribeCutOff(long bytesPresent) =>
        $"{Name} is cut off: frame {Math.Max(FrameNumber, 1)} ends after {bytesPresent:N0} bytes, short of a whole {Layout}"
        + (bytesPresent < StoredBytes ? $" frame of {StoredBytes:N0}." : " frame.");
}
