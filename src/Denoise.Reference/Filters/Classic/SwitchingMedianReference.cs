namespace Denoise.Reference;

/// <summary>Hong and Kim 2015: the median, only where the centre is further than a threshold from it.</summary>
public static class SwitchingMedianReference
{
    public static Plane Apply(Plane input, double threshold) => input.MapWindows(window =>
        Math.Abs(window.Center() - window.Median()) > input.Native(threshold) ? window.Median() : window.Center());
}
