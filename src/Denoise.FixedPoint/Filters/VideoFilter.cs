namespace Denoise.FixedPoint;

/// <summary>The <c>video</c> filter: <c>auto</c>, with a running mean over frames ahead of its wavelet shrinkage.</summary>
internal static class VideoFilter
{
    private static readonly Parameter Frames =
        Parameter.Whole("frames", TemporalTuning.Frames, 1, TemporalTuning.MostFrames, "the longest average, in frames");

    public static FilterDefinition Definition { get; } = new(
        "video",
        "auto, with an average over the frames before wherever nothing has changed",
        [GrainFilter.Strength, Frames],
        (settings, _) => Steps(settings, settings["strength"], (int)settings["frames"]));

    private static IEnumerable<Step> Steps(Settings settings, double strength, int frames) =>
    [
        .. AutoFilter.BeforeAveraging(strength),
        GrainFilter.Removing(settings, strength == 0 || frames == 1 ? null : new RunningMean(strength, frames).For),
    ];
}
