namespace Denoise.Reference;

/// <summary>Jung and Kim 1988: the sigma filter where more than k samples are inside, else the mean of the rest.</summary>
public static class ModifiedKSigmaReference
{
    public static Plane Apply(Plane input, double delta, int k) => input.MapWindows(window => At(window, input.Native(delta), k));

    internal static double At(double[] window, double delta, int k)
    {
        double[] inside = SigmaReference.Inside(window, delta);
        double[] outside = Array.FindAll(window, sample => Math.Abs(sample - window.Center()) > delta);
        return inside.Length > k || outside.Length == 0 ? inside.Mean() : outside.Mean();
    }
}
