using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Netpbm;

/// <summary>PBM, PGM, PPM and PAM.</summary>
internal static class NetpbmFormat
{
    /// <summary>PGM, PPM or PAM, whichever fits the frames.</summary>
    public static OutputType Pnm { get; } = Type(new("PNM"));

    public static OutputType Pam { get; } = Type(new("PAM"), NetpbmKind.Pam);

    public static FileFormat Entry { get; } = new(
        "Netpbm",
        input => NetpbmHeader.StartsWithMagic(input.Peek(3)),
        NetpbmSource.Open,
        [
            Pnm,
            Type(new("PGM") { HoldsColor = false, HoldsAlpha = false }),
            Type(new("PPM") { HoldsGray = false, HoldsAlpha = false }),
            Type(new("PBM") { HoldsColor = false, HoldsAlpha = false, Depths = [8] }, NetpbmKind.Bitmap),
            Pam,
        ]);

    private static OutputType Type(PictureStorage storage, NetpbmKind kind = NetpbmKind.Fitting) =>
        new(storage.Label.ToLowerInvariant(), Capacity.Pictures)
        {
            Store = storage.For,
            Open = output => new NetpbmSink(output.CreateFile(), output.Layout, kind, output.Info.Original as NetpbmComments),
        };
}
