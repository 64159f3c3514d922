using System.Runtime.ExceptionServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>The frame is gathered whole, and its encoding goes to the file as it is made.</summary>
internal sealed class PngSink(OutputFile file, FrameLayout layout, StreamInfo info) : StillSink(file, layout)
{
    // Noise leaves deflate little to find, so more effort costs time and saves next to nothing.
    private const int Compression = 4;

    private readonly PngChunks? _chunks = info.Original as PngChunks;
    private int _headerBytesDue;
    private Frame? _frame;
    private ExceptionDispatchInfo? _writeFailure;

    public override void BeginFrame()
    {
        base.BeginFrame();
        (_frame, _headerBytesDue) = (new Frame(Layout), PngChunks.HeaderBytes);
    }

    public override void WriteRows(in RowBatch rows) => _frame!.Store(rows);

    public override void EndFrame()
    {
        VipsPicture.Encode(_frame!, info.Metadata as StillMetadata, StillKind.Png, Save);
        _frame = null;
        _writeFailure?.Throw();
        File.Write(_chunks?.Trailer);
        base.EndFrame();
    }

    private void Save(Image image, Enums.ForeignKeep keep)
    {
        using var target = new TargetCustom();
        target.OnWrite += Write;

        // A PNG's own EXIF and XMP are among its chunks.
        keep &= _chunks is null ? Enums.ForeignKeep.All : Enums.ForeignKeep.Icc;
        image.PngsaveTarget(target, compression: Compression, filter: Enums.ForeignPngFilter.Sub, keep: keep);
    }

    // An exception cannot pass through libvips. It waits until the encoder is done, and the rest of the output is dropped.
    private long Write(byte[] bytes, int length)
    {
        try
        {
            var part = _writeFailure is null ? bytes.AsSpan(0, length) : [];
            int header = Math.Min(_headerBytesDue, part.Length);
            _headerBytesDue -= header;
            File.Write(part[..header]);
            File.Write(header > 0 && _headerBytesDue == 0 ? _chunks?.Kept : []);
            File.Write(part[header..]);
        }
        catch (Exception error) when (error is OutputException or OutputClosedException)
        {
            _writeFailure = ExceptionDispatchInfo.Capture(error);
        }

        return length;
    }
}
