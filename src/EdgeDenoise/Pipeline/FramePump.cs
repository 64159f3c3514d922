using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Pipeline;

/// <summary>Moves frames from a source through a denoiser to a sink, in batches of rows. It owns only the denoiser.</summary>
internal sealed class FramePump : IDisposable
{
    private readonly FrameSource _source;
    private readonly byte[] _filtered;
    private bool _midFrame, _wasBypassed;
    private TimeSpan? _lastTime;

    /// <param name="threads">Null for one a core, up to four.</param>
    /// <exception cref="InputException">The filter cannot work on such frames.</exception>
    public FramePump(FrameSource source, Filter filter, int? threads = null)
    {
        _source = source;
        var layout = source.Layout;
        var options = new DenoiserOptions
        {
            Threads = threads ?? DefaultThreads(source),
            LookAheadRows = source.CanRewind ? 1 : LookAheadRows(layout, filter),
        };
        Denoiser = Denoisers.Create(filter, layout, options, source.Name);
        _filtered = new byte[Enumerable.Range(0, layout.Format.PlaneCount)
            .Max(plane => (source.BatchRows(plane) + Denoiser.MaxLag) * layout.RowBytes(plane))];
    }

    public Denoiser Denoiser { get; }

    /// <summary>The whole frames written.</summary>
    public long Frames { get; private set; }

    /// <summary>Passes frames on unfiltered. Any thread may set it: it is read once for each frame.</summary>
    public bool Bypass { get; set; }

    public IFrameObserver? Observer { get; set; }

    /// <summary>Sees the next frame through. False at the source's end. After a sink fails, another may be given.</summary>
    public bool TryPumpFrame(FrameSink sink)
    {
        if (!_source.NextFrame())
        {
            return false;
        }

        var (bypass, observer) = (Bypass, Observer);
        if (_midFrame || (_wasBypassed && !bypass) || FollowsLongGap())
        {
            // This drops the history, which is of part of a frame, or of a scene that has not been seen for a while.
            Denoiser.Restart();
        }

        (_midFrame, _wasBypassed, _lastTime) = (true, bypass, _source.Info.Clock?.Time);
        if (!bypass)
        {
            Survey();
        }

        observer?.BeginFrame();
        sink.BeginFrame();
        for (int written = 0; _source.TryReadRows(out var rows);)
        {
            observer?.Unfiltered(rows);
            written = rows.First == 0 ? 0 : written;
            var result = bypass ? rows : Push(rows, written);
            written += result.Count;
            if (result.Count > 0)
            {
                observer?.Filtered(result);
                sink.WriteRows(result);
            }
        }

        _midFrame = false;
        sink.EndFrame();
        Frames++;
        observer?.EndFrame();
        return true;
    }

    public void Dispose() => Denoiser.Dispose();

    // Every Pi has four cores. On the longest rows of raw video a fourth thread's memory would outweigh its help.
    private static int DefaultThreads(FrameSource source)
    {
        const int LongestRowForFour = 8192;
        bool roomForFour = source.Info.IsStill || source.Layout.RowBytes(0) <= LongestRowForFour;
        return Math.Min(Environment.ProcessorCount, roomForFour ? 4 : 3);
    }

    // What an estimating filter may see of a first frame that cannot be read twice. It is held twice over, going in and coming
    // out, so long rows, whose filters take more memory, get half as much. A history takes more still, and the first frame
    // matters least to a filter that has one.
    private static int LookAheadRows(FrameLayout layout, Filter filter)
    {
        const int LongRow = 4096, Bytes = 1 << 20, BytesBesideHistory = 160 * 1024, FewestRows = 64;
        int rowBytes = layout.RowBytes(0), rows = (rowBytes > LongRow ? Bytes / 2 : Bytes) / rowBytes;
        bool hasHistory = filter.Links.Any(link => link.Definition.Name == "video");
        return hasHistory ? Math.Min(rows, Math.Max(BytesBesideHistory / rowBytes, FewestRows)) : rows;
    }

    // Over a few dropped frames the scene changes no more than quick motion changes it, and the filter follows that by itself.
    private bool FollowsLongGap()
    {
        const double LongestGapSeconds = 1, LongestGapFrames = 4;
        var info = _source.Info;
        return info.IsLive && info.Clock?.Time - _lastTime is { TotalSeconds: > LongestGapSeconds and var gap }
            && gap * (info.FrameRate?.Value ?? 30) > LongestGapFrames;
    }

    private void Survey()
    {
        while (Denoiser.NeedsSurvey && _source.CanRewind)
        {
            while (_source.TryReadRows(out var rows))
            {
                Denoiser.SurveyRows(rows.Bytes, rows.Stride, rows.Count);
            }

            _source.Rewind();
        }
    }

    private RowBatch Push(scoped in RowBatch rows, int firstResult)
    {
        int count = Denoiser.PushRows(rows.Bytes, rows.Stride, rows.Count, _filtered, rows.RowBytes);
        return new RowBatch(_filtered, rows.Plane, firstResult, count, rows.RowBytes, rows.RowBytes);
    }
}
