using System.Globalization;
using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>Pictures of the kinds that night, raw and thermal cameras take, through <c>auto</c> with no settings.</summary>
public class GrainFieldTests
{
    [Fact]
    public void Stars_in_a_mosaic_keep_their_light()
    {
        var sky = Field("mosaic-stars.pgm").Through(Filter.Parse("auto"), "SRGGB12");
        var stars = File.ReadLines(TestData.Bundled("field/mosaic-stars.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), number => int.Parse(number, CultureInfo.InvariantCulture)));
        Assert.InRange(stars.Count(star => sky.Window(star[0], star[1]).Sum() - (9 * 600) < star[3] / 2.0), 0, 8);
    }

    [Fact]
    public void Ten_bits_in_sixteen_are_cleaned_as_well_as_where_their_depth_is_stated()
    {
        Plane noisy = Field("ten-bits.png"), truth = AsTenBits(Field("ten-bits-truth.png"));
        double stated = Metrics.Psnr(AsTenBits(noisy).Through("auto"), truth);
        Assert.InRange(stated, 35.3, 60);
        Assert.Equal(stated, Metrics.Psnr(AsTenBits(noisy.Through("auto")), truth), tolerance: 0.05);

        static Plane AsTenBits(Plane plane) => new Plane(plane.Width, plane.Height, 1023).Map((x, y) => plane[x, y]);
    }

    [Fact]
    public void A_fisheye_disc_is_cleaned_although_its_surround_is_quiet() =>
        Assert.InRange(Roughness(Field("fisheye-disc.png").Through("auto").Crop(220, 140, 200, 200)), 0, 1.5);

    [SkippableFact]
    public void A_real_fisheye_sky_is_cleaned_as_it_is_without_its_surround()
    {
        var strip = PlaneFiles.ReadGray(TestData.External("field/fisheye-strip.png"));
        double alone = Roughness(strip.Crop(450, 0, 500, strip.Height).Through("auto").Crop(150, 0, 140, strip.Height));
        Assert.InRange(Roughness(strip.Through("auto").Crop(600, 0, 140, strip.Height)), 0, 1.5 * alone);
        Assert.InRange(alone, 0, Roughness(strip.Crop(600, 0, 140, strip.Height)) / 5);
    }

    [Theory]
    [InlineData("gravel.png", "gray")]
    [InlineData("tissue.png", "rgb24")]
    public void Clean_texture_is_not_taken_for_grain(string name, string format)
    {
        var clean = PlaneFiles.Read(TestData.Bundled($"field/{name}"));
        Assert.InRange(Metrics.Psnr(clean.Through("auto", format), clean), 35, double.PositiveInfinity);
    }

    [Fact]
    public void An_unmarked_mosaic_keeps_its_colours()
    {
        var mosaic = Field("unmarked-mosaic.pgm");
        var sites =
            ReferencePicture.FromMosaic(mosaic).Channels.Zip(ReferencePicture.FromMosaic(mosaic.Through("auto")).Channels);
        Assert.All(sites, site => Assert.InRange(site.Second.Samples.Mean() / site.First.Samples.Mean(), 0.995, 1.005));
    }

    private static Plane Field(string name) => PlaneFiles.ReadGray(TestData.Bundled($"field/{name}"));

    /// <summary>
    /// The deviation of Gaussian noise that gives the median difference from the 7×7 mean, which stars do not move.
    /// </summary>
    private static double Roughness(Plane plane)
    {
        var apart = plane.Map((x, y) => Math.Abs(plane[x, y] - plane.Crop(x - 3, y - 3, 7, 7).Samples.Mean()));
        return apart.Samples.Order().ElementAt(apart.Samples.Length / 2) / 0.6745;
    }
}
