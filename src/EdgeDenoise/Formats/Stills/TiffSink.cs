using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Stills;

/// <summary>
/// An uncompressed TIFF, streamed by rows. libvips would hold three copies of the picture, so it encodes a single pixel with all
/// the metadata. A new directory then gives that file its real size, and points at the rows that follow.
/// </summary>
internal sealed class TiffSink(OutputFile file, FrameLayout layout, StillMetadata? metadata) : StillSink(file, layout)
{
    private const ushort Width = 256, Height = 257, StripOffsets = 273, RowsPerStrip = 278, StripByteCounts = 279;
    private const int StripBytes = 64 * 1024;

    public override void BeginFrame()
    {
        base.BeginFrame();
        byte[] template = [];
        var pixel = new Frame(new FrameLayout(1, 1, Layout.Format));
        VipsPicture.Encode(pixel, metadata, StillKind.Tiff, (image, keep) => template = image.TiffsaveBuffer(keep: keep));
        template = metadata?.Exif?.AddTo(template) ?? template;

        // The header's length does not depend on the offsets in it.
        File.Write(Header(template, firstRow: Header(template, firstRow: 0).Length));
    }

    private byte[] Header(byte[] template, int firstRow)
    {
        int rowBytes = Layout.RowBytes(0), stripRows = Math.Clamp(StripBytes / rowBytes, 1, Layout.Height);
        int[] tops = [.. Enumerable.Range(0, Layout.Height).Where(y => y % stripRows == 0)];
        return TiffDirectory.WithFirst(template, _ =>
        [
            TiffTag.OfLongs(Width, Layout.Width),
            TiffTag.OfLongs(Height, Layout.Height),
            TiffTag.OfLongs(RowsPerStrip, stripRows),
            TiffTag.OfLongs(StripOffsets, tops.Select(y => firstRow + (y * rowBytes))),
            TiffTag.OfLongs(StripByteCounts, tops.Select(y => Math.Min(stripRows, Layout.Height - y) * rowBytes)),
        ]);
    }
}
