using Denoise.FixedPoint;
using Denoise.Reference;

namespace Papers;

/// <summary>The papers' measures, taken of what the fixed-point library makes.</summary>
internal static class Measures
{
    public static Measure BartlettSigma { get; } = new("estimate of σ", (_, noisy) =>
    {
        using var estimator = new NoiseEstimator(Layout(noisy));
        return estimator.Measure(Bytes(noisy)).BartlettSigma;
    });

    public static Measure Psnr(string chain) => new($"`{chain}`", (clean, noisy) => Metrics.Psnr(clean, Restore(noisy, chain)));

    public static Measure Mse(string chain) => new($"`{chain}`", (clean, noisy) => Metrics.Mse(clean, Restore(noisy, chain)));

    public static Measure SnrGain(string chain) =>
        new($"`{chain}`", (clean, noisy) => Metrics.Psnr(clean, Restore(noisy, chain)) - Metrics.Psnr(clean, noisy));

    private static Plane Restore(Plane noisy, string chain)
    {
        byte[] frame = Bytes(noisy);
        using var denoiser = new Denoiser(Layout(noisy), Filter.Parse(chain));
        denoiser.Process(frame, frame);
        return noisy.Map((x, y) => frame[(y * noisy.Width) + x]);
    }

    private static FrameLayout Layout(Plane plane) => new(plane.Width, plane.Height, PixelFormat.Gray8);

    private static byte[] Bytes(Plane plane) => Array.ConvertAll(plane.Samples, sample => (byte)sample);
}
