namespace EdgeDenoise.Sinks;

internal enum OutputType
{
    Raw,
    Y4m,

    /// <summary>PGM, PPM or PAM, whichever fits the frames.</summary>
    Pnm,
    Pbm,
    Pgm,
    Ppm,
    Pam,
    Png,
    Tiff,
    Jpeg,
}

internal static class OutputTypes
{
    public static string Label(this OutputType type) => type.ToString().ToUpperInvariant();

    /// <summary>Whether a file holds just one picture, with its metadata.</summary>
    public static bool IsSingleStill(this OutputType type) => type is OutputType.Png or OutputType.Tiff or OutputType.Jpeg;
}
