namespace Denoise.FixedPoint;

/// <summary>Filters frames of one layout, whole or row by row. It allocates all it needs when it is made.</summary>
/// <remarks>
/// A filter that estimates its settings takes them from the frames before, so give one denoiser one stream, or call
/// <see cref="Reset"/> between unrelated pictures. Use it from one thread at a time.
/// </remarks>
/// <example><code>
/// var layout = new FrameLayout(1296, 972, PixelFormat.Yuv420, stride: 1344);
/// using var denoiser = new Denoiser(layout, Filter.Median());
/// denoiser.Process(frame, frame);
/// </code></example>
public sealed unsafe class Denoiser : IDisposable
{
    private readonly WorkingMemory _memory = new();
    private readonly PlanePipeline[] _planes;
    private readonly WorkerPool _workers;
    private readonly Survey _survey;
    private readonly LookAhead _lookAhead;
    private bool _surveying;
    private bool _disposed;

    /// <summary>Sets up a filter for frames of a layout.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the filter does not fit the layout.</exception>
    public Denoiser(FrameLayout layout, Filter filter, DenoiserOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(layout);
        ArgumentNullException.ThrowIfNull(filter);
        options ??= new DenoiserOptions();
        ArgumentChecks.Options(options);

        Layout = layout;
        var steps = filter.Steps(layout);
        _planes = new PlanePipeline[layout.Format.PlaneCount];
        for (int plane = 0; plane < _planes.Length; plane++)
        {
            _planes[plane] = new PlanePipeline(layout, plane, steps, options.Threads, options.Lanes, _memory, _planes[0]);
        }

        _workers = new WorkerPool(_planes.Max(plane => plane.StripCount));

        // A filter with nothing to estimate needs no rows for either.
        int rowBytes = NeedsSurvey ? _planes.Max(plane => plane.RowBytes) : 0;
        _survey = new Survey(rowBytes, _memory, _workers);
        _lookAhead = new LookAhead(Math.Min(options.LookAheadRows, layout.Height), rowBytes, _memory, _survey, _workers);
        Lag = _planes.Max(plane => plane.Lag);
        MaxLag = Math.Max(Lag, _lookAhead.Capacity - 1);
    }

    /// <summary>The frames that this denoiser takes.</summary>
    public FrameLayout Layout { get; }

    /// <summary>Row y comes out when row y + Lag goes in, or with the last row of its plane.</summary>
    public int Lag { get; }

    /// <summary>The most rows that are ever held back: <see cref="Lag"/>, or the look-ahead of a first frame.</summary>
    public int MaxLag { get; }

    /// <summary>
    /// The bytes of rows and tables that all threads hold together. They follow the width, not the height, except for the
    /// history of <see cref="Filter.Video"/>.
    /// </summary>
    public long WorkingBytes => _memory.Bytes;

    /// <summary>The plane that the next row belongs to.</summary>
    public int CurrentPlane { get; private set; }

    /// <summary>Whether the filter has settings to estimate and has not yet seen enough. See <see cref="SurveyRows"/>.</summary>
    public bool NeedsSurvey => Array.Exists(_planes, static plane => plane.Estimators.NeedsSurvey);

    internal IEnumerable<(EstimatorSite Site, Estimator Estimator)> Estimators =>
        _planes.SelectMany(plane => plane.Estimators.All);

    internal IReadOnlyList<(nint Start, int Bytes)> Scratch => _memory.Scratch;

    internal bool RemembersFrames => Estimators.Any(entry => entry.Estimator is TemporalEstimator);

    internal bool InMidFrame => CurrentPlane > 0 || _planes[0].RowsIn > 0 || _lookAhead.HeldRows > 0 || _survey.RowsSeen > 0;

    /// <summary>Filters a whole frame. Row padding is neither read nor written.</summary>
    /// <param name="source">A frame in <see cref="Layout"/>. The padding of its last row may be missing.</param>
    /// <param name="destination">A frame in the same layout: the very same memory, or none of it.</param>
    /// <exception cref="ArgumentException">A span is too short, or the two overlap in part.</exception>
    /// <exception cref="InvalidOperationException">A frame is partly pushed.</exception>
    public void Process(ReadOnlySpan<byte> source, Span<byte> destination)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        bool inPlace = ArgumentChecks.Frames(Layout, ref source, ref destination);
        if (InMidFrame)
        {
            throw new InvalidOperationException("A frame is partly pushed. Finish it, or call Restart.");
        }

        fixed (byte* from = source, to = destination)
        {
            for (int plane = 0; plane < _planes.Length; plane++)
            {
                long start = Layout.PlaneOffset(plane);
                int stride = Layout.PlaneStride(plane);
                ProcessPlane(_planes[plane], new Rows(from + start, stride), new Rows(to + start, stride), inPlace);
            }
        }

        GC.KeepAlive(_memory);
    }

    /// <summary>Takes the next rows of <see cref="CurrentPlane"/> and writes those that are ready.</summary>
    /// <param name="rows">The rows, from the start of the first to the last pixel of the last.</param>
    /// <param name="stride">Bytes from one of them to the next.</param>
    /// <param name="rowCount">How many: no more than the plane has left.</param>
    /// <param name="output">Room for <paramref name="rowCount"/> + <see cref="MaxLag"/> rows, apart from the input.</param>
    /// <param name="outputStride">Bytes from one output row to the next.</param>
    /// <returns>The rows written. A plane's last row brings out all the rest.</returns>
    /// <exception cref="ArgumentException">A span or stride is too short, or the spans overlap.</exception>
    /// <exception cref="InvalidOperationException">A survey is partly done.</exception>
    public int PushRows(ReadOnlySpan<byte> rows, int stride, int rowCount, Span<byte> output, int outputStride)
    {
        var plane = Accept(ref rows, stride, rowCount, surveying: false);
        bool last = plane.RowsIn + _lookAhead.HeldRows + rowCount == plane.Height;
        int due = _lookAhead.RowsDue(plane, rowCount, last);
        ArgumentChecks.Output(rows, output, outputStride, due, plane.RowBytes);
        fixed (byte* from = rows, to = output)
        {
            _lookAhead.Push(plane, new Rows(from, stride), rowCount, new Rows(to, outputStride));
        }

        Advance(last);
        return due;
    }

    /// <summary>
    /// Takes rows as <see cref="PushRows"/> does, only to measure them. Where the first frame can be read again, give all of it
    /// here for as long as <see cref="NeedsSurvey"/> holds: its settings then come from the whole frame, not from its top rows.
    /// </summary>
    /// <exception cref="ArgumentException">The span or the stride is too short.</exception>
    /// <exception cref="InvalidOperationException">A frame is partly pushed.</exception>
    public void SurveyRows(ReadOnlySpan<byte> rows, int stride, int rowCount)
    {
        var plane = Accept(ref rows, stride, rowCount, surveying: true);
        fixed (byte* from = rows)
        {
            Advance(_survey.Take(plane, new Rows(from, stride), rowCount));
        }
    }

    /// <summary>
    /// Abandons a frame that is partly pushed, and forgets the pictures that <see cref="Filter.Video"/> averages. The next row is
    /// the first of a frame. Call it after a gap in a stream too.
    /// </summary>
    public void Restart()
    {
        _planes[CurrentPlane].Restart();
        _survey.Restart();
        _lookAhead.Restart();
        CurrentPlane = 0;
        foreach (var plane in _planes)
        {
            plane.Estimators.Interrupt();
        }
    }

    /// <summary>Restarts, and forgets all estimates: the next frame is a first frame.</summary>
    public void Reset()
    {
        Restart();
        foreach (var plane in _planes)
        {
            plane.Estimators.Forget();
        }
    }

    /// <summary>Stops the worker threads.</summary>
    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            _workers.Dispose();
        }
    }

    private PlanePipeline Accept(ref ReadOnlySpan<byte> rows, int stride, int rowCount, bool surveying)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (InMidFrame && surveying != _surveying)
        {
            throw new InvalidOperationException("A frame is either surveyed or pushed, not both. Finish it, or call Restart.");
        }

        var plane = _planes[CurrentPlane];
        int taken = surveying ? _survey.RowsSeen : plane.RowsIn + _lookAhead.HeldRows;
        rows = ArgumentChecks.Input(rows, stride, rowCount, plane.Height - taken, plane.RowBytes);
        _surveying = surveying;
        return plane;
    }

    private void Advance(bool planeIsDone)
    {
        if (planeIsDone)
        {
            CurrentPlane = (CurrentPlane + 1) % _planes.Length;
        }

        GC.KeepAlive(_memory);
    }

    // In place, a batch no longer than the lag overwrites only rows that every strip has already taken. The last rows are
    // drained in a pass of their own for the same reason.
    private void ProcessPlane(PlanePipeline plane, Rows source, Rows destination, bool inPlace)
    {
        _survey.Complete(plane, source, plane.Height);
        int batch = inPlace && plane.Lag > 0 ? plane.Lag : plane.Height;
        for (int y = 0; y < plane.Height; y += batch)
        {
            int count = Math.Min(batch, plane.Height - y);
            bool last = !inPlace && y + count == plane.Height;
            destination = destination.Skip(plane.Push(source.Skip(y), count, destination, last, _workers));
        }

        if (inPlace)
        {
            plane.Push(source, count: 0, destination, last: true, _workers);
        }
    }
}
