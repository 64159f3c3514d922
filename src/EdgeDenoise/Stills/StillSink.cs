using Denoise.FixedPoint;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Sinks;
using NetVips;

namespace EdgeDenoise.Stills;

/// <summary>One grey or RGB frame of 8 or 16 bits, with or without alpha, as PNG, TIFF or JPEG.</summary>
internal sealed class StillSink(OutputFile file, FrameLayout layout, OutputType type, StillMetadata? metadata)
    : StreamSink(file, layout)
{
    private const int JpegQuality = 95;

    private Frame? _frame;

    public static UsageException HoldsOnePicture() => new(
        "A PNG, TIFF or JPEG holds one picture, and the input has more. "
        + "Write numbered stills such as frame-%05d.png, or add --frames 1.");

    public override void BeginFrame() => _frame = File.HasFrames ? throw HoldsOnePicture() : new Frame(Layout);

    public override void WriteRows(in RowBatch rows) => _frame!.Store(rows);

    public override void EndFrame()
    {
        File.Write(Encode(_frame!.Bytes));
        _frame = null;
        base.EndFrame();
    }

    private unsafe byte[] Encode(byte[] pixels)
    {
        Vips.Start();
        var format = Layout.Format;
        var (sample, interpretation) = (format.Model, format.SampleBytes) switch
        {
            (ColorModel.Gray, 1) => (Enums.BandFormat.Uchar, Enums.Interpretation.Bw),
            (ColorModel.Gray, _) => (Enums.BandFormat.Ushort, Enums.Interpretation.Grey16),
            (_, 1) => (Enums.BandFormat.Uchar, Enums.Interpretation.Srgb),
            _ => (Enums.BandFormat.Ushort, Enums.Interpretation.Rgb16),
        };
        fixed (byte* start = pixels)
        {
            int bands = format.Planes[0].Pattern.Length;
            using var bare = Image.NewFromMemory((nint)start, (ulong)pixels.Length, Layout.Width, Layout.Height, bands, sample);
            using var typed = bare.Copy(interpretation: interpretation);
            using var image = metadata?.ApplyTo(typed) ?? typed.Copy();

            // Left to itself libvips invents an EXIF block.
            var keep = metadata is null ? Enums.ForeignKeep.None : Enums.ForeignKeep.All;
            try
            {
                return type switch
                {
                    OutputType.Png => image.PngsaveBuffer(filter: Enums.ForeignPngFilter.Sub, compression: 4, keep: keep),
                    OutputType.Tiff when metadata?.Exif is { IsEmpty: false } exif =>
                        exif.AddTo(image.TiffsaveBuffer(keep: keep)),
                    OutputType.Tiff => image.TiffsaveBuffer(keep: keep),
                    _ => image.JpegsaveBuffer(q: JpegQuality, optimizeCoding: true, keep: keep),
                };
            }
            catch (VipsException error)
            {
                throw new OutputException(
                    $"Cannot encode {Layout} as {type.ToString().ToUpperInvariant()}: {Vips.Reason(error)}.");
            }
        }
    }
}
