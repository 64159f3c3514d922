using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Conversion;

/// <summary>Changes the format of frames on their way to another sink, which it owns.</summary>
internal abstract class ConvertingSink(FrameLayout layout, FrameSink target) : FrameSink(layout)
{
    protected FrameSink Target => target;

    public override void BeginFrame() => target.BeginFrame();

    public override void WriteRows(in RowBatch rows)
    {
        for (int i = 0; i < rows.Count; i++)
        {
            Convert(rows[i], rows.Plane, rows.First + i);
        }
    }

    public override void EndFrame() => target.EndFrame();

    public override void Complete() => target.Complete();

    public override void Stop() => target.Stop();

    public override void Dispose() => target.Dispose();

    protected abstract void Convert(ReadOnlySpan<byte> row, int plane, int y);
}
