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
