using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Files;

/// <summary>Frames of one plane, any row of which can be fetched at any time. Only one batch of rows is in memory.</summary>
internal sealed class SeekableSource : FrameSource
{
    private readonly IRows _rows;
    private byte[] _batch = [];
    private long _frame = -1;

    /// <param name="rows">The source owns them.</param>
    public SeekableSource(string name, FrameLayout layout, StreamInfo info, IRows rows, long frames = 1)
        : base(name, layout, info)
    {
        _rows = rows;
        FrameCount = frames;
    }

    /// <summary>A file's rows, decoded.</summary>
    public interface IRows : IDisposable
    {
        /// <summary>Fills a row of the current frame, as the layout has it.</summary>
        void Read(int y, Span<byte> row);

        void SelectFrame(long frame)
        {
        }
    }

    public override bool CanRewind => true;

    /// <summary>Ends the frames early.</summary>
    public CancellationToken Stop { get; init; }

    public override void Dispose() => _rows.Dispose();

    protected override bool StartFrame()
    {
        if (_frame + 1 == FrameCount || Stop.IsCancellationRequested)
        {
            return false;
        }

        _rows.SelectFrame(++_frame);
        return true;
    }

    protected override RowBatch FetchRows(int plane, int first, int count)
    {
        int rowBytes = Layout.RowBytes(0);
        if (_batch.Length < count * rowBytes)
        {
            _batch = new byte[count * rowBytes];
        }

        for (int i = 0; i < count; i++)
        {
            _rows.Read(first + i, _batch.AsSpan(i * rowBytes, rowBytes));
        }

        return new RowBatch(_batch, plane, first, count, rowBytes, rowBytes);
    }
}
