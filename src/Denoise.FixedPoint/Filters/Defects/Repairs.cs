namespace Denoise.FixedPoint;

/// <summary>The steps that mend single samples, which come before any filter that averages.</summary>
internal static class Repairs
{
    public static IEnumerable<Step> Steps(double strength) => [.. Impulse.Steps(strength), .. HotPixels.AtNight(strength)];
}
