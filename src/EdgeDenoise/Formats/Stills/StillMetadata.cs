using EdgeDenoise.Frames;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>What a still says about itself, carried from the decoder to the encoder under libvips's field names.</summary>
internal sealed class StillMetadata : IPictureMetadata
{
    private const string Profile = "icc-profile-data", ExifBlock = "exif-data", ExifPrefix = "exif-";

    private static readonly string[] KeptPrefixes =
        [ExifPrefix, Profile, "xmp-data", "photoshop-data", "orientation", "resolution-unit", "image-description"];

    private readonly List<(string Name, nint Type, object Value)> _fields = [];
    private readonly (double X, double Y) _pixelsPerMillimetre;
    private readonly bool _isOfTiff, _hasIptc;

    /// <param name="tiffExif">For a TIFF, the tags that libvips does not read.</param>
    public StillMetadata(Image image, Exif? tiffExif)
    {
        // A profile for inks does not describe the RGB that is made of them.
        bool inks = image.Interpretation == Enums.Interpretation.Cmyk;
        Keep(image, KeptPrefixes.Where(prefix => !inks || prefix != Profile));
        _pixelsPerMillimetre = (image.Xres, image.Yres);
        Orientation = image.Contains("orientation") ? (int)image.Get("orientation") : 1;
        Exif = tiffExif ?? (image.Contains(ExifBlock) ? new Exif((byte[])image.Get(ExifBlock)) : null);
        if (tiffExif is { IsEmpty: false })
        {
            KeepAsFields(tiffExif.ToBlock());
        }

        (_isOfTiff, _hasIptc) = (tiffExif is not null, image.Contains("iptc-data"));
    }

    private StillMetadata(StillMetadata whole)
    {
        _fields = whole._fields.FindAll(field => field.Name == "orientation");
        (_pixelsPerMillimetre, Orientation) = (whole._pixelsPerMillimetre, whole.Orientation);
    }

    public int Orientation { get; }

    public Exif? Exif { get; }

    /// <summary>Which types of file can keep which part of it.</summary>
    public IEnumerable<Extra> Extras
    {
        get
        {
            string[] stills = ["png", "tiff", "jpeg", "mjpeg"];
            (bool Is, Extra Extra)[] parts =
            [
                (Orientation > 1, new("which way up the picture is", stills)),
                (Exif is { IsEmpty: false } || Has(Profile) || Has("xmp-data"), new("EXIF, XMP or a colour profile", stills)),
                (Exif is { HasMakerNote: true }, new("the camera's maker note", _isOfTiff ? [] : ["jpeg", "png", "mjpeg"])),

                // JPEG and TIFF wrap it differently, and each keeps its own.
                (_hasIptc, new("the IPTC caption", _isOfTiff ? ["tiff"] : ["jpeg", "mjpeg"])),
            ];
            return parts.Where(part => part.Is).Select(part => part.Extra);
        }
    }

    public IPictureMetadata OrientationOnly() => new StillMetadata(this);

    public Image ApplyTo(Image image)
    {
        using var sized = image.Copy(xres: _pixelsPerMillimetre.X, yres: _pixelsPerMillimetre.Y);
        return sized.Mutate(copy => _fields.ForEach(field => copy.Set(field.Type, field.Name, field.Value)));
    }

    private bool Has(string name) => _fields.Exists(field => field.Name == name);

    private void Keep(Image image, IEnumerable<string> prefixes) => _fields.AddRange(image.GetFields()
        .Where(name => prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
        .Select(name => (name, image.GetTypeOf(name), image.Get(name))));

    // libvips writes only those tags of a block that it also has as fields, and only its decoders make them.
    // So the block goes through a JPEG of one pixel.
    private void KeepAsFields(byte[] block)
    {
        int length = block.Length + 2;
        if (length <= ushort.MaxValue)
        {
            using var pixel = Image.Black(1, 1);
            byte[] jpeg = pixel.JpegsaveBuffer(keep: Enums.ForeignKeep.None);
            byte[] tagged = [0xff, 0xd8, 0xff, 0xe1, (byte)(length >> 8), (byte)length, .. block, .. jpeg[2..]];
            using var carrier = Image.JpegloadBuffer(tagged);
            Keep(carrier, [ExifPrefix]);
        }
    }
}
