using Denoise.FixedPoint;

namespace Denoise.Native;

/// <summary>What a C handle stands for: a denoiser that takes its planes from anywhere in memory.</summary>
internal sealed class Session : IDisposable
{
    // Enough rows for threads to share, and few enough to stay in the cache.
    private const int BatchRows = 32;

    private readonly Denoiser _denoiser;
    private readonly byte[] _batch;
    private NoiseEstimator? _estimator;
    private byte[]? _gathered;

    public Session(FrameLayout layout, Filter filter, int threads)
    {
        if (threads is < 1 or > DenoiserOptions.MaxThreads)
        {
            throw new ArgumentException($"The threads must be from 1 to {DenoiserOptions.MaxThreads}, not {threads}.");
        }

        // A first frame is surveyed whole, so no rows are held back to estimate from.
        _denoiser = new Denoiser(layout, filter, new DenoiserOptions { Threads = threads, LookAheadRows = 1 });
        int longestRow = Enumerable.Range(0, layout.Format.PlaneCount).Max(layout.RowBytes);
        _batch = GC.AllocateUninitializedArray<byte>((BatchRows + _denoiser.MaxLag) * longestRow);
    }

    public FrameLayout Layout => _denoiser.Layout;

    private int PlaneCount => Layout.Format.PlaneCount;

    public void Process(in CallerFrame source, in CallerFrame destination)
    {
        RefusePartialOverlap(source, destination);
        while (_denoiser.NeedsSurvey)
        {
            for (int plane = 0; plane < PlaneCount; plane++)
            {
                _denoiser.SurveyRows(source.Plane(plane), source.Stride(plane), Layout.PlaneHeight(plane));
            }
        }

        if (source.IsOneBlock(out var from) && destination.IsOneBlock(out var to))
        {
            _denoiser.Process(from, to);
            return;
        }

        for (int plane = 0; plane < PlaneCount; plane++)
        {
            Span<byte> rows = source.Plane(plane), output = destination.Plane(plane);
            if (rows.Overlaps(output))
            {
                PushInPlace(plane, rows, source.Stride(plane));
            }
            else
            {
                _denoiser.PushRows(rows, source.Stride(plane), Layout.PlaneHeight(plane), output, destination.Stride(plane));
            }
        }
    }

    public NoiseEstimate Measure(in CallerFrame frame)
    {
        _estimator ??= new NoiseEstimator(Layout);
        if (frame.IsOneBlock(out var block))
        {
            return _estimator.Measure(block);
        }

        _gathered ??= new byte[Layout.FrameBytes];
        for (int plane = 0; plane < PlaneCount; plane++)
        {
            var target = _gathered.AsSpan((int)Layout.PlaneOffset(plane));
            CopyRows(
                plane, Layout.PlaneHeight(plane), frame.Plane(plane), frame.Stride(plane), target, Layout.PlaneStride(plane));
        }

        return _estimator.Measure(_gathered);
    }

    public void Reset() => _denoiser.Reset();

    public void Dispose()
    {
        _denoiser.Dispose();
        _estimator?.Dispose();
    }

    private void RefusePartialOverlap(in CallerFrame source, in CallerFrame destination)
    {
        for (int plane = 0; plane < PlaneCount; plane++)
        {
            if (source.Plane(plane).Overlaps(destination.Plane(plane), out int offset)
                && (offset != 0 || source.Stride(plane) != destination.Stride(plane)))
            {
                throw new ArgumentException("The source and the destination overlap in part. They must be the same, or apart.");
            }
        }
    }

    // A row comes out only after it has gone in, so results overwrite nothing that is still to be read.
    private void PushInPlace(int plane, Span<byte> rows, int stride)
    {
        int height = Layout.PlaneHeight(plane), rowBytes = Layout.RowBytes(plane);
        for (int read = 0, written = 0; read < height; read += BatchRows)
        {
            int count = _denoiser.PushRows(rows[(read * stride)..], stride, Math.Min(BatchRows, height - read), _batch, rowBytes);
            CopyRows(plane, count, _batch, rowBytes, rows[(written * stride)..], stride);
            written += count;
        }
    }

    private void CopyRows(int plane, int count, ReadOnlySpan<byte> from, int fromStride, Span<byte> to, int toStride)
    {
        int rowBytes = Layout.RowBytes(plane);
        for (int y = 0; y < count; y++)
        {
            from.Slice(y * fromStride, rowBytes).CopyTo(to[(y * toStride)..]);
        }
    }
}
