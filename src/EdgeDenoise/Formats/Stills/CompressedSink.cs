using System.Runtime.ExceptionServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>PNG or JPEG. The frame is gathered whole, and its encoding goes to the file as it is made.</summary>
internal sealed class CompressedSink(OutputFile file, FrameLayout layout, StillKind kind, StillMetadata? metadata)
    : StillSink(file, layout)
{
    // Noise leaves deflate little to find, so more effort costs time and saves next to nothing.
    private const int PngCompression = 4, JpegQuality = 95;

    private Frame? _frame;
    private ExceptionDispatchInfo? _writeFailure;

    public override void BeginFrame()
    {
        base.BeginFrame();
        _frame = new Frame(Layout);
    }

    public override void WriteRows(in RowBatch rows) => _frame!.Store(rows);

    public override void EndFrame()
    {
        VipsPicture.Encode(_frame!, metadata, kind, Save);
        _frame = null;
        _writeFailure?.Throw();
        base.EndFrame();
    }

    private void Save(Image image, Enums.ForeignKeep keep)
    {
        using var target = new TargetCustom();
        target.OnWrite += Write;
        if (kind == StillKind.Png)
        {
            image.PngsaveTarget(target, compression: PngCompression, filter: Enums.ForeignPngFilter.Sub, keep: keep);
        }
        else
        {
            image.JpegsaveTarget(target, q: JpegQuality, keep: keep);
        }
    }

    // An exception cannot pass through libvips. It waits until the encoder is done, and the rest of the output is dropped.
    private long Write(byte[] bytes, int length)
    {
        try
        {
            File.Write(_writeFailure is null ? bytes.AsSpan(0, length) : []);
        }
        catch (Exception error) when (error is OutputException or OutputClosedException)
        {
            _writeFailure = ExceptionDispatchInfo.Capture(error);
        }

        return length;
    }
}
