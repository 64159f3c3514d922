using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>One JPEG, or Motion JPEG. Each frame is gathered whole. A JPEG input gives it its segments and its trailer.</summary>
internal sealed class JpegSink(OutputFile file, FrameLayout layout, StreamInfo info, bool holdsOne) : StreamSink(file, layout)
{
    private const int Quality = 95;

    private Frame? _frame;

    public override void BeginFrame()
    {
        if (holdsOne && File.HasFrames)
        {
            throw StillSink.HoldsOnePicture();
        }

        base.BeginFrame();
        _frame ??= new Frame(Layout);
    }

    public override void WriteRows(in RowBatch rows) => _frame!.Store(rows);

    public override void EndFrame()
    {
        var segments = info.Original as JpegSegments;
        byte[] encoded = [];
        VipsPicture.Encode(
            _frame!,
            segments is null ? info.Metadata as StillMetadata : null,
            StillKind.Jpeg,
            (image, keep) => encoded = image.JpegsaveBuffer(q: Quality, keep: keep));
        if (segments is null)
        {
            File.Write(encoded);
        }
        else
        {
            segments.WriteAround(encoded, File.Write);
        }

        base.EndFrame();
    }
}
