namespace Denoise.Reference;

/// <summary>
/// The catalogue's entries for <c>stripes</c>, and for <c>auto</c> and <c>video</c>, which join several filters.
/// </summary>
internal static class AutoReferences
{
    // Dithered rounding moves a sample by a level, and grain's taps can gather that from several samples.
    private const int StripeRounding = 2;

    // Differences are weighed in eighths of a deviation. Where one is on the steep part of a threshold, that can move the
    // sample's mean by half a deviation.
    private const double SteepShare = 0.005, SteepError = 0.5;

    public static ReferenceFilter[] All { get; } =
    [
        new("auto", Auto) { ToleranceFor = AutoTolerance },
        new("video", Auto) { ToleranceFor = AutoTolerance, OverFrames = Video },
        new("stripes", (picture, _) => StripesReference.Apply(picture)),
    ];

    private static ReferenceFilter Grain => GrainReferences.All.First(filter => filter.Name == "grain");

    private static double Strength(ReferenceSettings settings) => settings["strength"] ?? 1;

    private static ReferencePicture Repaired(ReferencePicture picture, ReferenceSettings settings) =>
        RepairsReference.Apply(picture, Strength(settings));

    private static ReferencePicture BeforeAveraging(ReferencePicture picture, ReferenceSettings settings)
    {
        if (Strength(settings) == 0)
        {
            return picture;
        }

        var repaired = Rounded(picture, StripesReference.Apply(Repaired(picture, settings)));
        return repaired with { RepairedShares = ImpulseShares(picture) };
    }

    private static double[]? ImpulseShares(ReferencePicture picture) => picture.Model == ChannelModel.Bayer
        ? null
        : [.. picture.Channels.Select(plane => ImpulseEstimatorReference.Measure(new Sensor([plane]), color: 0).Density)];

    // A mosaic keeps the order of its colours.
    private static ReferencePicture Rounded(ReferencePicture input, ReferencePicture result) =>
        input with { Channels = [.. result.Channels.Select(plane => plane.Quantized())] };

    private static ReferencePicture Auto(ReferencePicture picture, ReferenceSettings settings) =>
        Grain.Pass(BeforeAveraging(picture, settings), settings);

    /// <remarks>Repairs are made by each frame's own estimates, where the library takes those of the frame before.</remarks>
    private static IEnumerable<Expectation> Video(IEnumerable<VideoFrame> frames, ReferenceSettings settings)
    {
        var video = new VideoReference(Strength(settings), (int)(settings["frames"] ?? 32));
        Tolerance? ofAuto = null;
        foreach (var (picture, choices) in frames)
        {
            var output = Rounded(picture, video.Next(BeforeAveraging(picture, settings), choices));
            ofAuto ??= AutoTolerance(picture, settings);
            var (levels, sigma) = (ofAuto.Value.Levels, video.Sigma);
            yield return new(
                output,
                new(levels + (int)(sigma / 24), SteepShare),
                output.Channels.Select<Plane, NearTie>(plane =>
                    (x, y, actual) => Math.Abs(actual - plane[x, y]) <= levels + (SteepError * sigma)));
        }
    }

    private static Tolerance AutoTolerance(ReferencePicture picture, ReferenceSettings settings)
    {
        var tolerance = Grain.ToleranceFor!(BeforeAveraging(picture, settings), settings);
        bool hasStripes = StripesReference.FindsAny(Repaired(picture, settings));
        return tolerance with { Levels = tolerance.Levels + (hasStripes ? StripeRounding : 0) };
    }
}
