using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

public class NoiseEstimatorTests
{
    private static readonly Plane Camera = PlaneFiles.ReadGray(TestData.Bundled("public/camera.png"));

    [Theory]
    [InlineData("gray", "Y")]
    [InlineData("yuv420p10le", "YUV")]
    [InlineData("bgra", "RGB")]
    [InlineData("SGRBG12_CSI2P", "GRBG")]
    public void Grain_and_impulses_are_told_apart_on_the_8_bit_scale_in_every_kind_of_frame(string format, string channels)
    {
        var layout = new FrameLayout(512, 512, PixelFormat.Parse(format));
        using var estimator = new NoiseEstimator(layout);

        var noise = estimator.Measure(Noisy(layout, "gaussian:15,salt-pepper:0.05"));

        Assert.InRange(noise.Sigma, 13.5, 16.5);
        Assert.InRange(noise.ImpulseDensity, 0.045, 0.055);
        Assert.Equal(ImpulseKind.SaltAndPepper, noise.ImpulseKind);
        Assert.True(noise.BartlettSigma > noise.Sigma);
        Assert.Equal(channels, string.Concat(estimator.Channels.Select(channel => channel.Name)));
    }

    [Fact]
    public void Each_frame_is_measured_alone_and_without_allocating()
    {
        var layout = new FrameLayout(256, 128, PixelFormat.Yuv420);
        byte[] light = Noisy(layout, "gaussian:5"), heavy = Noisy(layout, "gaussian:25,impulse:0.1");
        using NoiseEstimator compiling = new(layout), estimator = new(layout);
        _ = compiling.Measure(heavy);
        var first = estimator.Measure(light);

        long before = GC.GetAllocatedBytesForCurrentThread();
        var (between, again) = (estimator.Measure(heavy), estimator.Measure(light));

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(first, again);
        Assert.NotEqual(first, between);
    }

    [Fact]
    public void A_short_frame_is_refused_and_the_next_is_measured()
    {
        var layout = new FrameLayout(64, 64, PixelFormat.Yuv420);
        byte[] frame = Noisy(layout, "gaussian:10");
        using var estimator = new NoiseEstimator(layout);
        var whole = estimator.Measure(frame);
        Assert.Throws<ArgumentException>(() => estimator.Measure(frame.AsSpan(1)));
        Assert.Equal(whole, estimator.Measure(frame));
    }

    private static byte[] Noisy(FrameLayout layout, string noise) => FrameChannels.Merge(
        layout,
        [
            .. FrameChannels.Blank(layout).Select((channel, index) =>
            {
                int white = layout.Format.MaxValue;
                var clean =
                    new Plane(channel.Width, channel.Height, white).Map((x, y) => (40 + (0.7 * Camera[x, y])) * white / 255);
                var noisy = NoiseChain.Parse(noise).Apply(clean, seed: 1, index);
                return channel with { Samples = Array.ConvertAll(noisy.Samples, sample => (ushort)sample) };
            }),
        ]);
}
