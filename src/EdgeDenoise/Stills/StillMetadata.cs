using NetVips;

namespace EdgeDenoise.Stills;

/// <summary>What a still says about itself, carried from the decoder to the encoder under libvips's field names.</summary>
internal sealed class StillMetadata
{
    private const string Profile = "icc-profile-data";

    private static readonly string[] KeptPrefixes =
    [
        "exif-", Profile, "xmp-data", "iptc-data", "photoshop-data", "orientation", "resolution-unit", "image-description",
        "png-comment-",
    ];

    private readonly (string Name, nint Type, object Value)[] _fields;
    private readonly (double X, double Y) _pixelsPerMillimetre;

    public StillMetadata(Image image, bool keepProfile)
    {
        _fields =
        [
            .. image.GetFields()
                .Where(name => KeptPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
                .Where(name => keepProfile || name != Profile)
                .Select(name => (name, image.GetTypeOf(name), image.Get(name))),
        ];
        _pixelsPerMillimetre = (image.Xres, image.Yres);
        Orientation = image.Contains("orientation") ? (int)image.Get("orientation") : 1;
    }

    /// <summary>EXIF's code: 1 is upright.</summary>
    public int Orientation { get; }

    public Image ApplyTo(Image image)
    {
        using var sized = image.Copy(xres: _pixelsPerMillimetre.X, yres: _pixelsPerMillimetre.Y);
        return sized.Mutate(copy => Array.ForEach(_fields, field => copy.Set(field.Type, field.Name, field.Value)));
    }
}
