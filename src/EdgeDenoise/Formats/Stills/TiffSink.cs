using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Stills;

/// <summary>
/// An uncompressed TIFF, streamed by rows. libvips would hold three copies of the picture, so it encodes a single pixel with all
/// the metadata. A new directory then gives that file its real size, and points at the rows that follow.
/// </summary>
/// <remarks>Samples of 12 bits or floating point stay so, as do a TIFF input's other tags.</remarks>
internal sealed class TiffSink(OutputFile file, FrameLayout layout, StreamInfo info) : StillSink(file, layout)
{
    private const ushort Height = 257, StripOffsets = 273, RowsPerStrip = 278, StripByteCounts = 279;
    private const int StripBytes = 64 * 1024;

    private readonly TiffOriginal? _original = info.Original as TiffOriginal;
    private readonly DeepSamples? _deep = info.Original is TiffOriginal || info.Deep?.Scale.IsExact == false ? info.Deep : null;
    private byte[] _row = [];

    private int Channels => Layout.Format.Planes[0].Pattern.Length;

    // Counts of under 8 bits are written in 8.
    private int Bits =>
        8 * _deep?.Type.Bytes ?? (_original?.PackedBits is > 8 and int bits ? bits : 8 * Layout.Format.SampleBytes);

    public override void BeginFrame()
    {
        base.BeginFrame();
        _row = new byte[PackedBits.Bytes(Layout.Width * Channels, Bits)];
        if ((long)_row.Length * Layout.Height > Limits.HeldFrameBytes)
        {
            throw new UsageException($"The TIFF would be past the limit of {Limits.HeldFrameBytes >> 20} MiB. Write .fits.");
        }

        byte[] template = [];
        var metadata = info.Metadata as StillMetadata;
        var pixel = new Frame(new FrameLayout(1, 1, Layout.Format));
        VipsPicture.Encode(pixel, metadata, StillKind.Tiff, (image, keep) => template = image.TiffsaveBuffer(keep: keep));
        template = metadata?.Exif?.AddTo(template) ?? template;

        // The header's length does not depend on the offsets in it.
        File.Write(Header(template, firstRow: Header(template, firstRow: 0).Length));
    }

    public override void WriteRows(in RowBatch rows)
    {
        if (_deep is null && Bits % 8 == 0)
        {
            base.WriteRows(rows);
            return;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            var counts = MemoryMarshal.Cast<byte, ushort>(rows[i]);
            if (_deep is null)
            {
                PackedBits.Pack(counts, _row, Bits);
            }
            else
            {
                _deep.WriteCorrected(rows.First + i, counts, _deep.Type, _row);
            }

            File.Write(_row);
        }
    }

    private byte[] Header(byte[] template, int firstRow)
    {
        int rowBytes = _row.Length, stripRows = Math.Clamp(StripBytes / rowBytes, 1, Layout.Height);
        int[] tops = [.. Enumerable.Range(0, Layout.Height).Where(y => y % stripRows == 0)];
        return TiffDirectory.WithFirst(template, _ =>
        [
            TiffTag.OfLongs(TiffOriginal.Width, Layout.Width),
            TiffTag.OfLongs(Height, Layout.Height),
            TiffTag.OfShorts(TiffOriginal.BitsPerSample, Enumerable.Repeat(Bits, Channels)),
            TiffTag.OfShorts(
                TiffOriginal.SampleFormat, Enumerable.Repeat((int)(_deep?.Type.Kind ?? NumberKind.Unsigned), Channels)),
            TiffTag.OfLongs(RowsPerStrip, stripRows),
            TiffTag.OfLongs(StripOffsets, tops.Select(y => firstRow + (y * rowBytes))),
            TiffTag.OfLongs(StripByteCounts, tops.Select(y => Math.Min(stripRows, Layout.Height - y) * rowBytes)),
            .. _original?.OtherTags ?? [],
        ]);
    }
}
