namespace Denoise.Reference;

/// <summary>The catalogue's filters for impulses and defects. Their definitions say how to round, so all are exact.</summary>
internal static class ImpulseReferences
{
    public static ReferenceFilter[] All { get; } =
    [
        Exact(new("impulse", (picture, set) => ImpulseReference.Apply(picture, set["strength"] ?? 1))),
        Exact(new("hot-pixels", (picture, set) => HotPixelsReference.Apply(picture, set["k"] ?? 4, set["sigma"]))),
    ];

    private static ReferenceFilter Exact(ReferenceFilter filter) =>
        filter with { At8Bits = Tolerance.Exact, AtDepth = Tolerance.Exact };
}
