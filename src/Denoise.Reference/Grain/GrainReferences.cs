namespace Denoise.Reference;

/// <summary>The catalogue's filters for grain.</summary>
internal static class GrainReferences
{
    public static ReferenceFilter[] All { get; } = [];
}
