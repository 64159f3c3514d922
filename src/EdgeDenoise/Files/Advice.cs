namespace EdgeDenoise.Files;

/// <summary>Every conversion that a message advises. The tests take each command from its message, and run it.</summary>
internal static class Advice
{
    public const string DevelopRaw =
        "Extract its mosaic with 'dcraw -D -4 -T -t 0 -c FILE > mosaic.tiff', and give that with --bayer ORDER";

    public const string ConvertStill = "Convert it first: 'ffmpeg -i FILE picture.png'";

    public const string ConvertWithMagick = "Convert it first, with ImageMagick: 'convert FILE picture.png'";

    public const string ConvertToRgb = "Convert it with ImageMagick: 'convert FILE -colorspace sRGB -depth 16 picture.png'";

    public const string ConvertFloats =
        "Save it as a floating-point TIFF or FITS. Or map 0 to 1 onto 16 bits: 'ffmpeg -i FILE -pix_fmt rgb48le picture.tiff'";

    public const string ExtractFromPdf = "Extract its pictures with 'pdfimages -png FILE page'";

    public const string Unzip = "Unpack it on the way: 'zcat FILE | edgedenoise denoise - clean.png'";

    public const string UnpackArchive = "Unpack it with 'unzip FILE -d pictures', and give that folder";

    public const string Funpack = "Unpack it first: 'funpack -O unpacked.fits FILE'";

    public const string SplitTiff = "Part them with 'tiffsplit FILE page-', and give the folder";

    public const string SplitNetpbm = "Part them with 'pamsplit FILE picture-%d.pnm', and give the folder";

    public const string SplitJpegs = "Part them with 'ffmpeg -f mjpeg -i FILE -c copy frame-%05d.jpg', and give the folder";

    public const string SplitPng = "Part its pictures with 'ffmpeg -f apng -i FILE frame-%05d.png', and give the folder";

    public const string SplitAnimation = "Part its pictures with 'convert FILE -coalesce frame-%05d.png', and give the folder";
}
