namespace Denoise.Reference;

/// <summary>The catalogue's filters for grain.</summary>
internal static class GrainReferences
{
    public static ReferenceFilter[] All { get; } = [new("auto", Auto), new("grain", Grain)];

    private static ReferencePicture Auto(ReferencePicture picture, ReferenceSettings settings) =>
        Grain(picture.MapChannels(channel => ImpulseReference.Apply(channel, settings["strength"] ?? 1)), settings);

    private static ReferencePicture Grain(ReferencePicture picture, ReferenceSettings settings) =>
        GrainReference.Apply(picture, settings["sigma"], settings["strength"] ?? 1);
}
