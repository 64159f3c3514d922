namespace Denoise.FixedPoint;

/// <summary>One colour's noise in each band of brightness, and what a defect must stand out by there, in native levels.</summary>
internal sealed class HotPixelLimits(int white, double k)
{
    public int White => white;

    public int[] Sigmas { get; } = new int[PixelNoiseEstimator.Bands];

    public int[] Thresholds { get; } = new int[PixelNoiseEstimator.Bands];

    public int LeastSigma { get; private set; }

    public int LeastThreshold { get; private set; }

    public void Set(int band, double sigma)
    {
        (Sigmas[band], Thresholds[band]) = ((int)Math.Min(sigma + 0.5, white), (int)Math.Min((k * sigma) + 0.5, white));
        (LeastSigma, LeastThreshold) = (Sigmas.Min(), Thresholds.Min());
    }
}
