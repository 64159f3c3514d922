namespace Denoise.Reference;

/// <summary>The catalogue's filters for impulses and defects.</summary>
internal static class ImpulseReferences
{
    public static ReferenceFilter[] All { get; } = [];
}
