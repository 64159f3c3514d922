namespace Denoise.FixedPoint;

/// <summary>
/// Every filter. Help, <c>filters</c>, <c>verify</c>, <c>bench</c> and the conformance tests follow from this list.
/// </summary>
internal static class FilterCatalog
{
    public static IReadOnlyList<FilterDefinition> All { get; } =
    [
        AutoFilter.Definition,
        VideoFilter.Definition,
        GrainFilter.Definition,
        StripeFilter.Definition,
        .. ImpulseFilters.All(),
        .. DefectFilters.All(),
        .. PaperFilters.All(),
        new("copy", "changes nothing", [], (_, _) => []),
    ];

    /// <summary>The names of the filters that run without a file to read.</summary>
    public static IEnumerable<string> SelfContained =>
        All.Where(filter => !filter.Parameters.Any(parameter => parameter.IsFile)).Select(filter => filter.Name);

    /// <exception cref="FormatException">There is no such filter. The message lists those there are.</exception>
    public static FilterDefinition Find(string name) => FilterSpec.Find(All, name);
}
