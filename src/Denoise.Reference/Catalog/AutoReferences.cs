namespace Denoise.Reference;

/// <summary>The catalogue's entries for <c>stripes</c>, and for <c>auto</c>, which joins several filters.</summary>
internal static class AutoReferences
{
    // Dithered rounding moves a sample by a level, and grain's taps can gather that from several samples.
    private const int StripeRounding = 2;

    public static ReferenceFilter[] All { get; } =
    [
        new("auto", (picture, settings) => Grain.Pass(BeforeAveraging(picture, settings), settings)) { ToleranceFor = AutoTolerance },
        new("stripes", (picture, _) => StripesReference.Apply(picture)),
    ];

    private static ReferenceFilter Grain => GrainReferences.All.First(filter => filter.Name == "grain");

    private static double Strength(ReferenceSettings settings) => settings["strength"] ?? 1;

    private static ReferencePicture Repaired(ReferencePicture picture, ReferenceSettings settings) =>
        HotPixelsReference.ApplyAtNight(
            picture.MapChannels(channel => ImpulseReference.Apply(channel, Strength(settings))), Strength(settings));

    private static ReferencePicture BeforeAveraging(ReferencePicture picture, ReferenceSettings settings) => Strength(settings) == 0
        ? picture
        : picture with { Channels = [.. StripesReference.Apply(Repaired(picture, settings)).Channels.Select(plane => plane.Quantized())] };

    private static Tolerance AutoTolerance(ReferencePicture picture, ReferenceSettings settings)
    {
        var tolerance = Grain.ToleranceFor!(BeforeAveraging(picture, settings), settings);
        bool hasStripes = StripesReference.FindsAny(Repaired(picture, settings));
        return tolerance with { Levels = tolerance.Levels + (hasStripes ? StripeRounding : 0) };
    }
}
