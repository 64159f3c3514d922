namespace Denoise.Reference;

/// <summary>Every reference filter, by the name it has in a chain.</summary>
public static class ReferenceCatalog
{
    public static IReadOnlyList<ReferenceFilter> All { get; } =
        [.. PaperReferences.All, .. AutoReferences.All, .. GrainReferences.All, .. ImpulseReferences.All];

    public static ReferenceFilter? Find(string name) => All.FirstOrDefault(filter => filter.Name == name);

    public static ReferenceFilter Get(string name) =>
        Find(name) ?? throw new ArgumentException($"No reference filter is called '{name}'.", nameof(name));
}
