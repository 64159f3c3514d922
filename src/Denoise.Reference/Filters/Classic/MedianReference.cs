namespace Denoise.Reference;

/// <summary>The 5th of the 9 samples.</summary>
public static class MedianReference
{
    public static Plane Apply(Plane input) => input.MapWindows(window => window.Median());
}
