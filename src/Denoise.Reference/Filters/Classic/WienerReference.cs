namespace Denoise.Reference;

/// <summary>The local Wiener filter: m + f / (f + σ²)·(c − m), with f = max(v − σ², 0).</summary>
public static class WienerReference
{
    /// <summary>Without σ, the noise variance is the mean of v over the plane.</summary>
    public static Plane Apply(Plane input, double? sigma = null)
    {
        double noise = sigma is { } given ? Math.Pow(input.Native(given), 2) : MeanLocalVariance(input);
        return input.MapWindows(window =>
        {
            double signal = Math.Max(window.Variance() - noise, 0);
            double gain = signal == 0 ? 0 : signal / (signal + noise);
            return window.Mean() + (gain * (window.Center() - window.Mean()));
        });
    }

    /// <summary>In native levels squared.</summary>
    public static double MeanLocalVariance(Plane input) => input.MapWindows(window => window.Variance()).Samples.Mean();
}
