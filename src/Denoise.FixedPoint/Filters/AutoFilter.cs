namespace Denoise.FixedPoint;

/// <summary>The <c>auto</c> filter: the repairs, and then wavelet shrinkage.</summary>
internal static class AutoFilter
{
    public static FilterDefinition Definition { get; } = new(
        "auto",
        "measures the noise and removes it: impulses, then grain",
        [GrainFilter.Strength],
        (settings, _) => [.. Repairs.Steps(settings["strength"]), GrainFilter.Removing(settings)]);
}
