namespace Denoise.Reference;

/// <summary>Hahn 2007: the amplitude-limited sample average, c + mean(clamp(x − c, ±limit)).</summary>
public static class AlsafReference
{
    public static Plane Apply(Plane input, double limit)
    {
        double reach = input.Native(limit);
        return input.MapWindows(window =>
            window.Center() + window.Average(sample => Math.Clamp(sample - window.Center(), -reach, reach)));
    }
}
