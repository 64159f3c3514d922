namespace Denoise.FixedPoint;

/// <summary>The catalogue's entry for <c>impulse</c>.</summary>
internal static class ImpulseFilters
{
    public static FilterDefinition[] All() =>
    [
        new(
            "impulse",
            "finds salt and pepper, random impulses or bit errors, and repairs only those pixels",
            [Parameter.Number("strength", 1, 0, 4, "above 1 takes smaller outliers for impulses; 0 changes nothing")],
            (settings, _) => Impulse.Steps(settings["strength"])),
    ];
}
