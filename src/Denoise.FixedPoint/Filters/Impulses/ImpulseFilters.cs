namespace Denoise.FixedPoint;

internal static class ImpulseFilters
{
    public static FilterDefinition[] All() => [];
}
