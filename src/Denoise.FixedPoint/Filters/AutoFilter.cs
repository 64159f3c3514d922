namespace Denoise.FixedPoint;

/// <summary>The <c>auto</c> filter: the repairs, stripe removal, and then wavelet shrinkage.</summary>
internal static class AutoFilter
{
    public static FilterDefinition Definition { get; } = new(
        "auto",
        "measures the noise and removes it: impulses, hot pixels, stripes, then grain",
        [GrainFilter.Strength],
        (settings, _) => [.. BeforeAveraging(settings["strength"]), GrainFilter.Removing(settings)]);

    /// <summary>The steps for the faults that averaging would spread or keep.</summary>
    public static IEnumerable<Step> BeforeAveraging(double strength) =>
        strength == 0 ? [] : [.. Repairs.Steps(strength), StripeFilter.Removing];
}
