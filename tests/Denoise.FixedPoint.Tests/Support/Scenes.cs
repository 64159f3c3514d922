using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>Pictures of several channels on their way through the grain filter and its estimator.</summary>
internal static class Scenes
{
    public static ReferencePicture Coffee { get; } = PlaneFiles.Read(TestData.Bundled("public/coffee-colour.png"));

    /// <summary>A crop with no flat part.</summary>
    public static Plane Fur { get; } = Pictures.Public[3].Crop(100, 50, 250, 200);

    /// <summary>A crop whose bright parts are all texture.</summary>
    public static Plane Relief { get; } = Pictures.Public[5].Crop(0, 90, 250, 140);

    public static Plane Crop(this Plane whole, int left, int top, int width, int height) =>
        new Plane(width, height, whole.MaxValue).Map((x, y) => whole[left + x, top + y]);

    public static Plane Deepened(this Plane plane, int white) =>
        new Plane(plane.Width, plane.Height, white).Map((x, y) => plane[x, y] * white / plane.MaxValue).Quantized();

    /// <summary>
    /// White noise smoothed as a camera's processing smooths it. Its deviation is 3/8 of <paramref name="sigma"/>.
    /// </summary>
    public static Plane WithSmoothNoise(this Plane clean, double sigma, int seed = 1)
    {
        var noise = Pictures.Flat(clean.Width, clean.Height, 128).With($"gaussian:sigma={sigma}", seed);
        double[] weights = [1, 2, 1, 2, 4, 2, 1, 2, 1];
        return clean.Map((x, y) =>
            clean[x, y] + (clean.Scale * noise.Window(x, y).Zip(weights, (n, w) => (n - 128) * w / 16).Sum())).Quantized();
    }

    public static byte[] Bytes(FrameLayout layout, IEnumerable<Plane> planes) => FrameChannels.Merge(
        layout,
        [.. FrameChannels.Blank(layout)
            .Zip(planes, (blank, plane) => blank with { Samples = [.. plane.Samples.Select(s => (ushort)s)] })]);

    public static ReferencePicture Picture(FrameLayout layout, byte[] frame) => layout.Format.Model == ColorModel.Bayer
        ? ReferencePicture.FromMosaic(Frames.Planes(layout, frame)[0]) with { StartsGreen = layout.Format.BayerOrder![0] == 'G' }
        : new(Enum.Parse<ChannelModel>(layout.Format.Model.ToString()), Frames.Planes(layout, frame));

    public static ReferencePicture Through(this ReferencePicture picture, string chain, string format = "rgb24")
    {
        var layout = new FrameLayout(picture.Channels[0].Width, picture.Channels[0].Height, PixelFormat.Parse(format));
        return Picture(layout, Frames.Whole(layout, Filter.Parse(chain), Bytes(layout, picture.Channels)));
    }

    /// <summary>Full-range BT.601, with chroma at half the size both ways.</summary>
    public static ReferencePicture ToYuv420(this ReferencePicture rgb)
    {
        var (red, green, blue) = (rgb.Channels[0], rgb.Channels[1], rgb.Channels[2]);
        var luma = red.Map((x, y) => (0.299 * red[x, y]) + (0.587 * green[x, y]) + (0.114 * blue[x, y]));
        return new(ChannelModel.Yuv, [luma.Quantized(), Chroma(blue, 0.564), Chroma(red, 0.713)]);

        Plane Chroma(Plane color, double gain) =>
            new Plane(luma.Width / 2, luma.Height / 2).Map((x, y) => 128 + (gain * Enumerable.Range(0, 4)
                .Average(i => color[(2 * x) + (i % 2), (2 * y) + (i / 2)] - luma[(2 * x) + (i % 2), (2 * y) + (i / 2)])))
                    .Quantized();
    }

    /// <summary>What the first channel's estimator holds now.</summary>
    public static GrainNoise Noise(this Denoiser denoiser) =>
        denoiser.Estimators.Select(entry => entry.Estimator).OfType<GrainEstimator>().First().Noise;

    /// <summary>The noise that <c>auto</c> finds in a plane.</summary>
    public static GrainNoise Noise(this Plane plane)
    {
        using var denoiser = new Denoiser(Frames.LayoutOf(plane), Filter.Parse("auto"));
        denoiser.Filtered(plane);
        return denoiser.Noise();
    }

    public static Plane Filtered(this Denoiser denoiser, Plane plane)
    {
        byte[] frame = Frames.Bytes(plane);
        denoiser.Process(frame, frame);
        return Frames.Planes(denoiser.Layout, frame)[0];
    }
}
