using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>Lends a frame to libvips for encoding.</summary>
internal static class VipsPicture
{
    /// <param name="frame">Grey or RGB of 8 or 16 bits, with or without alpha.</param>
    /// <param name="encode">Gets the image, which it must not keep, and the metadata to write.</param>
    public static unsafe void Encode(
        Frame frame, StillMetadata? metadata, StillKind kind, Action<Image, Enums.ForeignKeep> encode)
    {
        Vips.Start();
        var layout = frame.Layout;
        AddressSpace.Require(Vips.WorkingBytes(layout.RowBytes(0)) + (kind == StillKind.Jpeg ? layout.FrameBytes : 0));
        var (sample, interpretation) = (layout.Format.Model, layout.Format.SampleBytes) switch
        {
            (ColorModel.Gray, 1) => (Enums.BandFormat.Uchar, Enums.Interpretation.Bw),
            (ColorModel.Gray, _) => (Enums.BandFormat.Ushort, Enums.Interpretation.Grey16),
            (_, 1) => (Enums.BandFormat.Uchar, Enums.Interpretation.Srgb),
            _ => (Enums.BandFormat.Ushort, Enums.Interpretation.Rgb16),
        };
        fixed (byte* start = frame.Bytes)
        {
            int bands = layout.Format.Planes[0].Pattern.Length;
            using var bare = Image.NewFromMemory(
                (nint)start, (ulong)layout.FrameBytes, layout.Width, layout.Height, bands, sample);
            using var typed = bare.Copy(interpretation: interpretation);
            using var image = metadata?.ApplyTo(typed) ?? typed.Copy();
            try
            {
                // Left to itself libvips invents an EXIF block.
                encode(image, metadata is null ? Enums.ForeignKeep.None : Enums.ForeignKeep.All);
            }
            catch (VipsException error)
            {
                throw new OutputException(
                    $"Cannot encode the picture as {kind.ToString().ToUpperInvariant()}: {Vips.Reason(error)}.");
            }
        }
    }
}
