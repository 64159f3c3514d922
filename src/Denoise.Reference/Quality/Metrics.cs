namespace Denoise.Reference;

/// <summary>How far one plane is from another of the same shape.</summary>
public static class Metrics
{
    /// <summary>The mean squared error, in native levels squared.</summary>
    public static double Mse(Plane a, Plane b) => Errors(a, b).Average(error => error * error);

    /// <summary>Over the samples of all channels.</summary>
    public static double Mse(ReferencePicture a, ReferencePicture b) =>
        a.Channels.Zip(b.Channels, Errors).SelectMany(errors => errors).Average(error => error * error);

    /// <summary>In dB, and infinite for equal planes.</summary>
    public static double Psnr(Plane a, Plane b) => Psnr(Mse(a, b), a.MaxValue);

    public static double Psnr(ReferencePicture a, ReferencePicture b) => Psnr(Mse(a, b), a.Channels[0].MaxValue);

    public static double Psnr(double mse, int maxValue) => 10 * Math.Log10((double)maxValue * maxValue / mse);

    public static double LargestError(Plane a, Plane b) => Errors(a, b).Max(Math.Abs);

    /// <summary>The mean structural similarity: 1 for equal planes.</summary>
    public static double Ssim(Plane a, Plane b)
    {
        RequireSameShape(a, b);
        return StructuralSimilarity.Mean(a, b);
    }

    private static IEnumerable<double> Errors(Plane a, Plane b)
    {
        RequireSameShape(a, b);
        return a.Samples.Zip(b.Samples, (first, second) => first - second);
    }

    private static void RequireSameShape(Plane a, Plane b)
    {
        if ((a.Width, a.Height, a.MaxValue) != (b.Width, b.Height, b.MaxValue))
        {
            throw new ArgumentException("The planes differ in size or depth.", nameof(b));
        }
    }
}
