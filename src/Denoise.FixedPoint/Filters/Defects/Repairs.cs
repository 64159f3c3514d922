namespace Denoise.FixedPoint;

/// <summary>The steps that mend single samples, which come before any filter that averages.</summary>
internal static class Repairs
{
    /// <param name="strength">That of <c>auto</c>. 0 changes nothing.</param>
    public static IEnumerable<Step> Steps(double strength) =>
        strength == 0 ? [] : [.. Impulse.Steps(strength), .. HotPixels.Steps(HotPixelOptions.Unasked(strength))];
}
