using OpenCvSharp;

namespace Benchmarks;

/// <summary>What we are measured against: OpenCV.</summary>
internal static class Peers
{
    public const string Median = "OpenCV medianBlur", Blur = "OpenCV blur";
    public const string Bilateral3 = "OpenCV bilateral 3×3", Bilateral5 = "OpenCV bilateral 5×5";
    public const string NonLocalMeans = "OpenCV non-local means";

    public static string[] All { get; } = [Median, Blur, Bilateral3, Bilateral5, NonLocalMeans];

    public static Action For(string name, Mat source, Mat target) => name switch
    {
        Median => () => Cv2.MedianBlur(source, target, 3),
        Blur => () => Cv2.Blur(source, target, new Size(3, 3), borderType: BorderTypes.Replicate),
        Bilateral3 => () => Cv2.BilateralFilter(source, target, 3, 40, 3, BorderTypes.Replicate),
        Bilateral5 => () => Cv2.BilateralFilter(source, target, 5, 40, 3, BorderTypes.Replicate),
        NonLocalMeans => () => Cv2.FastNlMeansDenoising(source, target, 15),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };
}
