using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Files;

/// <summary>Frames in a row, without padding. By itself that is a raw file; other types add their headers.</summary>
internal class StreamSink(OutputFile file, FrameLayout layout) : FrameSink(layout)
{
    protected OutputFile File => file;

    public override void BeginFrame() => file.DiscardUnfinished();

    public override void WriteRows(in RowBatch rows)
    {
        if (rows.Stride == rows.RowBytes)
        {
            file.Write(rows.Bytes[..(rows.Count * rows.Stride)]);
            return;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            file.Write(rows[i]);
        }
    }

    public override void EndFrame() => file.EndFrame();

    public override void Complete() => file.Complete();

    public override void Dispose() => file.Dispose();
}
