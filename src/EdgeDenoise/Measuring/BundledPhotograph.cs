using Denoise.Reference;

namespace EdgeDenoise.Measuring;

/// <summary>
/// "camera" by Lav Varshney (CC0), from scikit-image's sample data. It is a PGM, so reading it needs no decoder.
/// </summary>
internal static class BundledPhotograph
{
    private const int Side = 512;

    public static Plane Read()
    {
        using var file = typeof(BundledPhotograph).Assembly.GetManifestResourceStream("camera.pgm")!;
        byte[] samples = new byte[Side * Side];
        file.Seek(-samples.Length, SeekOrigin.End);
        file.ReadExactly(samples);
        return new Plane(Side, Side).Map((x, y) => samples[(y * Side) + x]);
    }
}
