namespace Denoise.Reference;

/// <summary>One step of anisotropic diffusion: c + Σ d / (1 + (d/κ)²) / 5 over the four nearest differences d.</summary>
public static class PeronaMalikReference
{
    public static Plane Apply(Plane input, double kappa)
    {
        double Flow(double difference) => difference / (1 + Math.Pow(difference / input.Native(kappa), 2));

        return input.MapWindows(window =>
        {
            double[] nearest = [window[1], window[3], window[5], window[7]];
            return window.Center() + (nearest.Sum(sample => Flow(sample - window.Center())) / 5);
        });
    }
}
