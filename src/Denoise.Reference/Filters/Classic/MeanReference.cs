namespace Denoise.Reference;

/// <summary>The mean of the 9 samples.</summary>
public static class MeanReference
{
    public static Plane Apply(Plane input) => input.MapWindows(window => window.Mean());
}
