namespace Denoise.Reference;

/// <summary>Jung and Kim 1988: the mean of the samples within delta of the centre.</summary>
public static class SigmaReference
{
    public static Plane Apply(Plane input, double delta) =>
        input.MapWindows(window => Inside(window, input.Native(delta)).Mean());

    internal static double[] Inside(double[] window, double delta) =>
        Array.FindAll(window, sample => Math.Abs(sample - window.Center()) <= delta);
}
