namespace EdgeDenoise.Frames;

/// <summary>The program's limits, besides the library's on width, height and stride.</summary>
internal static class Limits
{
    /// <summary>A PNG, TIFF or JPEG, or any other frame that has to be in memory all at once.</summary>
    public const int HeldFrameBytes = 1 << 30;

    /// <summary>Pixels in a frame. A 64-megapixel sensor has a sixteenth of this.</summary>
    public const long FramePixels = 1 << 30;
}
