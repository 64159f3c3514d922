using EdgeDenoise.Files;
using EdgeDenoise.Formats.Stills;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Dng;

/// <summary>
/// DNG, the raw file of rpicam-still and picamera2. It is a TIFF, so a pipe is known for one only once it is a file.
/// </summary>
internal static class DngFormat
{
    public static OutputType Type { get; } = new("dng", Capacity.OnePicture)
    {
        NeedsOriginal = true,
        Store = format => format,
        Open = output => output.Info.Original is DngImage original
            ? new DngSink(output.CreateFile(), output.Layout, original)
            : throw new UsageException(
                "A DNG is written only from a DNG, whose tags describe the camera. "
                + "Write .fits, .tiff or .pgm to keep the counts."),
    };

    public static FileFormat Entry { get; } = new("DNG", Recognises, Open, [Type]);

    private static bool Recognises(InputStream input)
    {
        if (input is not { Position: 0, Remaining: <= Limits.HeldFrameBytes } || !StillFormats.Tiff.Recognises(input))
        {
            return false;
        }

        using var file = new StillFile(input);
        return TiffDirectory.Entries(file.Bytes, TiffDirectory.FirstOffset(file.Bytes))
            .Exists(entry => entry.Id == DngTag.Version);
    }

    private static SeekableSource Open(InputStream input, SourceSettings settings)
    {
        using var mapped = new StillFile(input);
        var image = new DngImage(new SeekableFile(input), mapped.Bytes);
        var info = new StreamInfo
        {
            IsStill = true,
            IsSensorData = true,
            FrameRate = settings.FrameRate,
            File = input.File,
            Original = image,
            Extras = [new("the DNG's tags, such as its mosaic order, black level and colour matrix", "dng")],
        };
        return new SeekableSource(input.Name, image.Layout.WithBayerOrder(input.Name, settings.BayerOrder), info, image);
    }
}
