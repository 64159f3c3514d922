namespace Denoise.FixedPoint.Tests;

/// <summary>The catalogue as test cases.</summary>
internal static class Catalog
{
    /// <summary>Every filter that runs with no file to read.</summary>
    public static TheoryData<string> Runnable => [.. FilterCatalog.SelfContained];

    public static TheoryData<string> Papers => [.. PaperFilters.All().Select(filter => filter.Name)];
}
