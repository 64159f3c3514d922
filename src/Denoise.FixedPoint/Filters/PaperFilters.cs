using static Denoise.FixedPoint.FilterDefinition;

namespace Denoise.FixedPoint;

internal static class PaperFilters
{
    public static FilterDefinition[] All() =>
    [
        new("median", "the middle of the nine: sparse impulses, at the least cost", [], PerChannel<Median, byte, ushort>),
    ];
}
