namespace Denoise.Reference.Tests;

public class MetricsTests
{
    // The expected values come from SciPy, with its own Gaussian filter.
    [Theory]
    [InlineData("input", 0.2713002731897252, 2399.354487907807, 251)]
    [InlineData("mean", 0.6863307334929231, 272.1855218308716, 80)]
    public void Known_answers(string name, double ssim, double mse, double largestError)
    {
        Plane a = PlaneFiles.ReadGray(TestData.Bundled($"golden/{name}.pgm"));
        Plane b = PlaneFiles.ReadGray(TestData.Bundled("golden/median.pgm"));

        Assert.Equal(ssim, Metrics.Ssim(a, b), 1e-9);
        Assert.Equal(mse, Metrics.Mse(a, b), 1e-9);
        Assert.Equal(largestError, Metrics.LargestError(a, b));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 20)]
    [InlineData(30, 20)]
    public void Flat_planes_differ_in_luminance_alone(int width, int height)
    {
        Plane a = new Plane(width, height).Map((_, _) => 100);
        Plane b = a.Map((_, _) => 110);

        Assert.Equal((22000 + 6.5025) / (22100 + 6.5025), Metrics.Ssim(a, b), 1e-9);
        Assert.Equal(28.1308, Metrics.Psnr(a, b), 1e-4);
        Assert.Equal(1, Metrics.Ssim(a, a), 1e-12);
        Assert.Equal(double.PositiveInfinity, Metrics.Psnr(a, a));
    }

    [Fact]
    public void Planes_of_another_shape_are_refused() =>
        Assert.Throws<ArgumentException>(() => Metrics.Psnr(new Plane(2, 3), new Plane(3, 2)));

    [Fact]
    public void The_test_reader_decodes_PNG_as_Pillow_does()
    {
        Assert.Equal(33832495, PlaneFiles.ReadGray(TestData.Bundled("public/camera.png")).Samples.Sum());
        Assert.Equal(
            [38056581, 20590566, 12356340],
            PlaneFiles.Read(TestData.Bundled("public/coffee-colour.png")).Channels.Select(channel => channel.Samples.Sum()));
    }
}
