namespace Denoise.FixedPoint;

internal static class GrainFilters
{
    public static FilterDefinition[] All() => [];
}
