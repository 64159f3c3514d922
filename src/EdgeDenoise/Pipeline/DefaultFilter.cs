using Denoise.FixedPoint;
using EdgeDenoise.Formats.Fits;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Pipeline;

/// <summary>The filter for a user who names none.</summary>
internal static class DefaultFilter
{
    public const string Description = "video for cameras and video, auto for stills and exposures of over a second";

    // Stars drift and clouds move between frames that are further apart, and such frames are often measured one by one.
    private static readonly TimeSpan LongestExposure = TimeSpan.FromSeconds(1);

    public static Filter ForStills => Filter.Auto();

    /// <param name="limit">The frames that will be taken at most.</param>
    public static Filter For(FrameSource source, long? limit = null)
    {
        var info = source.Info;

        // Where the shutter time is unknown, it may be as long as the time between frames.
        var exposure = info.Exposure ?? TimeSpan.FromSeconds(1 / (info.FrameRate?.Value ?? 30));

        // A FITS cube is a stack of exposures, not video.
        bool isStills = info.IsStill || info.Original is FitsImage || source.FrameCount == 1 || limit == 1;
        return isStills || exposure > LongestExposure ? ForStills : Filter.Video();
    }
}
