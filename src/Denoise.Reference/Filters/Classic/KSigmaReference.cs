namespace Denoise.Reference;

/// <summary>Jung and Kim 1988: the sigma filter where more than k samples are inside, else the mean.</summary>
public static class KSigmaReference
{
    public static Plane Apply(Plane input, double delta, int k) => input.MapWindows(window =>
    {
        double[] inside = SigmaReference.Inside(window, input.Native(delta));
        return inside.Length > k ? inside.Mean() : window.Mean();
    });
}
