namespace Denoise.Reference;

/// <summary>The catalogue's filters for grain.</summary>
internal static class GrainReferences
{
    public static ReferenceFilter[] All { get; } = [new("auto", Grain), new("grain", Grain)];

    private static ReferencePicture Grain(ReferencePicture picture, ReferenceSettings settings) =>
        GrainReference.Apply(picture, settings["sigma"], settings["strength"] ?? 1, settings["fast"] == 1);
}
