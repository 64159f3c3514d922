using System.IO.Compression;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Formats.Fits;

/// <summary>FITS, plain or packed with gzip.</summary>
internal static class FitsFormat
{
    public static FileFormat Entry { get; } = new(
        "FITS",
        input => input.StartsWith(Signature) || IsGzip(input),
        Open,
        [Type("fits", packed: false, "fit", "fts"), Type("fits.gz", packed: true, "fit.gz", "fts.gz")])
    {
        ReadsOutOfOrder = true,
    };

    private static ReadOnlySpan<byte> Signature => "SIMPLE  ="u8;

    private static bool IsGzip(InputStream input) => input.Peek(4) is [0x1f, 0x8b, 8, < 0x20];

    private static OutputType Type(string name, bool packed, params string[] others) => new(name, Capacity.Pictures, others)
    {
        Store = format => new PictureStorage("FITS") { HoldsAlpha = false }.For(format),
        Open = output => FitsSink.Open(output, packed),
    };

    private static SeekableSource Open(InputStream input, SourceSettings settings)
    {
        bool packed = IsGzip(input);
        var file = packed ? Unpack(input) : new SeekableFile(input);
        try
        {
            var image = new FitsImage(file, settings.BayerOrder);
            List<Extra> extras = [new("the FITS header and any other HDUs", "fits", "fits.gz"), .. image.Deep?.Extras ?? []];
            if (image.IsBottomUp)
            {
                extras.Add(new("the note that the first row is the bottom of the picture", "fits", "fits.gz"));
            }

            if (image is { Layout.Width: 3 or 4, Frames: > 1 })
            {
                Messages.Warning($"{file.Name} is read as {image.Frames} frames that are {image.Layout.Width} pixels wide. "
                    + "If it is a colour picture, save it with its colours as NAXIS3, which is NumPy's first axis.");
            }

            var info = new StreamInfo
            {
                IsStill = image.Frames == 1,
                IsSensorData = true,
                FrameRate = settings.FrameRate,
                File = input.File,
                Original = image,
                Deep = image.Deep,
                Extras = extras,
            };
            if (packed)
            {
                input.Dispose();
            }

            return new SeekableSource(file.Name, image.Layout, info, image, image.Frames) { Stop = input.Stop };
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static SeekableFile Unpack(InputStream input)
    {
        // Otherwise a stream that is cut off just ends.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        input.Seek(input.Position);
        using var packed = new FileStream(new SafeFileHandle(input.Descriptor, ownsHandle: false), FileAccess.Read);
        using var unpacker = new GZipStream(packed, CompressionMode.Decompress);
        bool isFirst = true;
        try
        {
            return SeekableFile.Gather(input.Name, block =>
            {
                int count = unpacker.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
                if (isFirst && !block[..count].StartsWith(Signature))
                {
                    throw new InputException($"{input.Name} is compressed with gzip, and is not FITS. {Advice.Unzip}.");
                }

                isFirst = false;
                return count;
            });
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{input.Name} is a damaged or cut-off gzip file.");
        }
    }
}
