using Denoise.FixedPoint;

namespace EdgeDenoise.Frames;

/// <summary>
/// Frames from a file, a pipe or a camera, handed over a few rows at a time, plane after plane.
/// Nothing is allocated after the first frame. Every failure is an <see cref="InputException"/>.
/// </summary>
/// <param name="name">What messages call it.</param>
internal abstract class FrameSource(string name, FrameLayout layout, StreamInfo info) : IDisposable
{
    private int _plane = layout.Format.PlaneCount;
    private int _row;

    public string Name => name;

    public FrameLayout Layout => layout;

    public StreamInfo Info => info;

    /// <summary>The frames that a file's length promises. Null for pipes and cameras.</summary>
    public long? FrameCount { get; protected init; }

    /// <summary>The same, where it can be relied on and is not only what a container's header claims.</summary>
    public virtual long? ExactFrameCount => FrameCount;

    /// <summary>Frames that the camera made and we never saw, or skipped to keep up.</summary>
    public long DroppedFrames { get; protected set; }

    /// <summary>Frames that arrived damaged and were skipped.</summary>
    public long BadFrames { get; protected set; }

    /// <summary>Whether <see cref="Rewind"/> works.</summary>
    public abstract bool CanRewind { get; }

    /// <summary>About how much to hand over at once. By default, what stays in a Pi's cache together with its result.</summary>
    public int BatchBytes { get; set; } = 128 * 1024;

    /// <summary>They see each batch of rows as it is read.</summary>
    public PictureCheck[] Checks { get; set; } = [];

    /// <summary>What an output needs to know, if it is to get no more than so many frames.</summary>
    public StreamInfo InfoFor(long? limit, string history) => info with
    {
        FramesToWrite = ExactFrameCount is { } count ? Math.Min(count, limit ?? count) : null,
        IsOneFrame = ExactFrameCount == 1,
        History = history,
    };

    /// <summary>The most rows that a batch of a plane will have.</summary>
    public int BatchRows(int plane) => Math.Clamp(BatchBytes / layout.PlaneStride(plane), 1, layout.PlaneHeight(plane));

    /// <summary>Waits for the next frame, skipping what is left of this one. False at the end, or on a stop request.</summary>
    public bool NextFrame()
    {
        while (TryReadRows(out _))
        {
        }

        if (!StartFrame())
        {
            return false;
        }

        (_plane, _row) = (0, 0);
        return true;
    }

    /// <summary>The frame's next rows, valid until the next call. False once the frame is through.</summary>
    public bool TryReadRows(out RowBatch rows)
    {
        if (_plane == layout.Format.PlaneCount)
        {
            rows = default;
            return false;
        }

        int count = Math.Min(BatchRows(_plane), layout.PlaneHeight(_plane) - _row);
        rows = FetchRows(_plane, _row, count);
        foreach (var check in Checks)
        {
            if (!check.IsDone)
            {
                check.See(rows);
            }
        }

        (_plane, _row) = _row + count < layout.PlaneHeight(_plane) ? (_plane, _row + count) : (_plane + 1, 0);
        return true;
    }

    /// <summary>Goes back to the top of the current frame.</summary>
    public virtual void Rewind() => (_plane, _row) = (0, 0);

    public InputException NoFrames() => new($"{name} holds no frames.");

    public abstract void Dispose();

    /// <summary>Lets go of the last frame and waits for a good one. False at the end, or on a stop request.</summary>
    protected abstract bool StartFrame();

    /// <summary>
    /// Exactly these rows of the current frame. They are asked for in order, and may lie in a driver's buffer with any stride.
    /// </summary>
    protected abstract RowBatch FetchRows(int plane, int first, int count);
}
