using System.Globalization;
using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>Pictures of the kinds that night, raw and thermal cameras take, through <c>auto</c> with no settings.</summary>
public class GrainFieldTests
{
    /// <summary>Gravel at half its size, where a pebble is a few samples across.</summary>
    public static Plane FineGravel { get; } = Halved(Field("gravel.png"));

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
    public void Texture_that_is_as_fine_as_a_cameras_noise_is_kept() =>
        Assert.InRange(Metrics.Psnr(FineGravel.Through("auto"), FineGravel), 35, double.PositiveInfinity);

    [SkippableTheory]
    [InlineData("kodim01", 250, 0)]
    [InlineData("kodim05", 250, 250)]
    [InlineData("kodim13", 250, 250)]
    [InlineData("kodim16", 450, 260)]
    public void A_part_of_a_photograph_with_nothing_flat_in_it_is_kept(string name, int left, int top)
    {
        var clean = PlaneFiles.Read(TestData.External($"train/{name}.png")).Channels[1].Crop(left, top, 250, 250);
        Assert.InRange(Metrics.Psnr(clean.Through("auto"), clean), 35, double.PositiveInfinity);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Stars_so_crowded_that_no_block_is_empty_keep_their_light(int seed)
    {
        var (random, light) = (new Random(seed), new Plane(320, 240, 4095));
        (int X, int Y)[] stars = [.. Enumerable.Range(0, 1500).Select(_ => (random.Next(4, 316), random.Next(4, 236)))];
        foreach (var (x, y) in stars)
        {
            double peak = 200 * Math.Pow(8, random.NextDouble());
            foreach (var (right, down) in Enumerable.Range(0, 49).Select(i => ((i % 7) - 3, (i / 7) - 3)))
            {
                light[x + right, y + down] += peak * Math.Exp(-((right * right) + (down * down)) / (2 * 0.8 * 0.8));
            }
        }

        var sky = light.Map((x, y) => 600 + light[x, y]).With($"gaussian:{20 * 255.0 / 4095}", seed);
        var seen = sky.Through("auto");
        Assert.DoesNotContain(stars, at => seen.Window(at.X, at.Y).Sum() - (9 * 600) < light.Window(at.X, at.Y).Sum() / 2);
    }

    [Fact]
    public void A_caption_is_not_taken_for_noise_that_grows_with_brightness()
    {
        var light = new Plane(320, 240).Map((x, y) =>
            y < 110 ? 0 : 48 * Math.Exp(-(Math.Pow((x % 20) - 10, 2) + Math.Pow((y % 20) - 10, 2)) / (2 * 0.9 * 0.9)));
        string[] lines = [.. Enumerable.Range(0, 6).Select(i => $"2026-12-2{i} 03:14:0{i} T -3.{i}C 15.0 8.25 47.9{i}")];
        var sky = light.Map((x, y) => 30 + light[x, y]).Setting(Print.Ink(4, 4, lines), 255).With("gaussian:6");
        double Flux(Plane plane) => plane.MeanWhere((x, y) => light[x, y] > 6, (x, y) => plane[x, y] - 30);

        Assert.InRange(Flux(sky.Through("auto")) / Flux(sky.Through("grain:sigma=6")), 0.97, 1.03);
    }

    /// <summary>The planes of a colour fisheye frame, whose processed noise is far stronger in the disc than around it.</summary>
    public static Plane[] ColourDisc(int width, int height) =>
    [
        .. ((int[])[1, 2, 2]).Select((step, seed) =>
        {
            var noise = Pictures.Flat(width / step, height / step, 128).WithSmoothNoise(27, seed);
            return noise.Map((x, y) => double.Hypot((x * step) - (width / 2), (y * step) - (height / 2)) < 0.4 * height
                ? noise[x, y] + (step == 1 ? -50 : 8)
                : (step == 1 ? 20 : 128) + ((noise[x, y] - 128) / 7)).Quantized();
        }),
    ];

    [Fact]
    public void A_fisheye_disc_in_yuv_loses_its_colour_noise_too()
    {
        var layout = new FrameLayout(640, 480, PixelFormat.Parse("yuv420p"));
        byte[] filtered = Frames.Whole(layout, Filter.Parse("auto"), Scenes.Bytes(layout, ColourDisc(640, 480)));

        // The disc's noise has a deviation of 10.
        Assert.All(Scenes.Picture(layout, filtered).Channels.Skip(1), chroma =>
            Assert.InRange(Math.Sqrt(Metrics.Mse(chroma.Crop(110, 70, 100, 100), Pictures.Flat(100, 100, 136))), 0, 2.5));
    }

    [Fact]
    public void A_small_disc_in_a_black_mask_is_cleaned()
    {
        var noise = Pictures.Flat(640, 480, 100).With("gaussian:8");
        var masked = noise.Map((x, y) => double.Hypot(x - 360, y - 240) < 90 ? noise[x, y] : 0);
        Assert.InRange(Roughness(masked.Through("auto").Crop(310, 190, 100, 100)), 0, 1.5);
    }

    [Fact]
    public void The_rim_of_a_mask_does_not_hide_faint_processed_noise()
    {
        var sky = new Plane(640, 480).Map((x, y) => 70 + (12 * Math.Sin(x / 13.0) * Math.Sin(y / 17.0)));
        Assert.All(Enumerable.Range(0, 8), seed =>
        {
            var noisy = sky.WithSmoothNoise(10, seed);
            var masked = noisy.Map((x, y) => double.Hypot(x - 320, y - 240) < 200 ? noisy[x, y] : 0);
            double Left(Plane shot) => Metrics.Mse(shot.Through("auto").Crop(220, 140, 200, 200), sky.Crop(220, 140, 200, 200));

            Assert.InRange(Left(masked) / Left(noisy), 0, 1.25);
        });
    }

    [SkippableFact]
    public void Detail_in_mosaics_with_little_noise_is_not_taken_for_a_noisier_region()
    {
        var gains = Enumerable.Range(1, 24).Select(number =>
        {
            var rgb = PlaneFiles.Read(TestData.External($"train/kodim{number:D2}.png")).Channels;
            Plane clean = rgb[0].Map((x, y) => rgb[(x % 2) + (y % 2)][x, y]), noisy = clean.With("gaussian:3", number);
            return Metrics.Psnr(noisy.Through(Filter.Parse("grain"), "SRGGB8"), clean) - Metrics.Psnr(noisy, clean);
        });
        Assert.InRange(gains.Average(), 0.25, 99);
    }

    [Fact]
    public void An_unmarked_mosaic_keeps_its_colours()
    {
        var mosaic = Field("unmarked-mosaic.pgm");
        var sites =
            ReferencePicture.FromMosaic(mosaic).Channels.Zip(ReferencePicture.FromMosaic(mosaic.Through("auto")).Channels);
        Assert.All(sites, site => Assert.InRange(site.Second.Samples.Mean() / site.First.Samples.Mean(), 0.995, 1.005));
    }

    private static Plane Halved(Plane plane) =>
        new Plane(plane.Width / 2, plane.Height / 2).Map((x, y) => plane.Crop(2 * x, 2 * y, 2, 2).Samples.Mean()).Quantized();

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
