namespace Denoise.FixedPoint.Tests;

/// <summary>The catalogue as test cases.</summary>
internal static class Catalog
{
    /// <summary>Every filter that runs with no file to read.</summary>
    public static TheoryData<string> Runnable =>
        [.. FilterCatalog.All.Where(filter => !filter.Parameters.Any(parameter => parameter.IsFile)).Select(filter => filter.Name)];

    public static TheoryData<string> Papers => [.. PaperFilters.All().Select(filter => filter.Name)];
}
