using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;

namespace EdgeDenoise.Demo;

/// <summary>
/// The last frame of a noisy video, in which a ball crosses the top of the photograph, and what two filters made of it.
/// </summary>
internal sealed record DemoVideo(Frame Original, Frame Noisy, IReadOnlyList<(string Filter, Frame Picture)> Restored)
{
    public const string Noise = "gaussian:25";
    public const int Frames = 24;

    private const int Width = 384, Height = 256, BallRadius = 9;

    public static DemoVideo Run(Plane photograph)
    {
        var layout = new FrameLayout(Width, Height, PixelFormat.Gray8);
        Frame original = new(layout), noisy = original, alone = new(layout), averaged = new(layout);
        using Denoiser auto = new(layout, Filter.Auto()), video = new(layout, Filter.Video());
        for (int t = 0; t < Frames; t++)
        {
            original = original.MapPlanes((plane, _) =>
                plane.Map((x, y) => double.Hypot(x - 376 + (3 * t), y - 100) < BallRadius ? 90 : photograph[x, y]));
            noisy = original.Corrupted(NoiseChain.Parse(Noise), seed: 1, t);
            auto.Process(noisy.Bytes, alone.Bytes);
            video.Process(noisy.Bytes, averaged.Bytes);
        }

        return new(original, noisy, [("auto", alone), ("video", averaged)]);
    }

    public double Psnr(Frame picture) => Metrics.Psnr(Original.ToPicture(), picture.ToPicture());
}
