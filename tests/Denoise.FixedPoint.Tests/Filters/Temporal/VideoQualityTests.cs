using Denoise.Reference;
using Xunit.Abstractions;

namespace Denoise.FixedPoint.Tests;

/// <summary>How much noise <c>video</c> removes, with no settings.</summary>
public class VideoQualityTests(ITestOutputHelper output)
{
    private static readonly string[] Fixed = ["fixed-akiyo", "fixed-street", "fixed-tennis"];
    private static readonly string[] Moving = ["moving-foliage", "moving-foreman", "moving-mobile"];

    public static TheoryData<string> AllClips => [.. Fixed, .. Moving];

    [SkippableFact]
    public void Fixed_cameras_reach_33_2_dB_at_sigma_20() => Assert.InRange(Fixed.Average(PsnrAtSigma20), 33.2, 99);

    [SkippableFact]
    public void Moving_cameras_gain_a_dB_on_the_auto_of_release_1_0() =>
        Assert.InRange(Moving.Average(PsnrAtSigma20), 27.8 + 1, 99);

    [SkippableTheory]
    [MemberData(nameof(AllClips))]
    public void No_clip_is_below_auto_under_any_noise(string name)
    {
        var clip = Clips.External(name);
        clip = clip with { Frames = [.. clip.Frames.Take(12)] };
        Assert.All(
            ["gaussian:5", "gaussian:20", "gaussian:40", "shot:60"], noise => Assert.InRange(GainOverAuto(clip, noise), 0, 99));
    }

    [Theory]
    [InlineData("rgb24", "gaussian:15")]
    [InlineData("rgb48le", "shot:100")]
    [InlineData("yuv420p10le", "gaussian:10,salt-pepper:0.02")]
    [InlineData("SRGGB8", "gaussian:15")]
    [InlineData("SRGGB12", "shot:100")]
    public void Colour_and_mosaics_gain_on_auto_whether_the_camera_stands_or_pans(string name, string noise)
    {
        var format = PixelFormat.Parse(name);
        ReferencePicture At(double left, double top)
        {
            var rgb = Scenes.Coffee.MapChannels(plane => Clips.View(plane, left, top));
            var stored = format.Model == ColorModel.Yuv ? rgb.ToYuv420()
                : format.Model == ColorModel.Rgb ? rgb
                : ReferencePicture.Gray(rgb.Channels[0].Map((x, y) => rgb.Channels[(x % 2) + (y % 2)][x, y]));
            return stored.MapChannels(plane => plane.Deepened(format.MaxValue));
        }

        Assert.InRange(GainOverAuto(new(format, [.. Enumerable.Repeat(At(150, 100), 12)]), noise), 2, 99);
        var panning = new Clip(format, [.. Enumerable.Range(0, 12).Select(t => At(150 + (1.3 * t), 100 - (0.6 * t)))]);
        Assert.InRange(GainOverAuto(panning, noise), 0, 99);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2.7)]
    public void A_detailed_mosaic_with_little_noise_is_not_smeared_as_it_pans(double speed)
    {
        var views = Enumerable.Range(0, 10).Select(t => Clips.View(Pictures.Public[5], 20 + (speed * t), 20));
        var clip = new Clip(PixelFormat.Parse("SRGGB8"), [.. views.Select(view => ReferencePicture.Gray(view))]);
        Assert.InRange(GainOverAuto(clip, "gaussian:4"), -0.1, 99);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2.5)]
    public void A_camera_that_shakes_is_followed(double furthest)
    {
        var random = new Random(1);
        double Shake() => furthest * ((2 * random.NextDouble()) - 1);

        var clip = Clips.Of(16, _ => Clips.View(Pictures.Public[0], 100 + Shake(), 30 + Shake()));
        Assert.InRange(GainOverAuto(clip, "gaussian:12"), 1, 99);
    }

    [Theory]
    [InlineData(8, 0)]
    [InlineData(8, 6)]
    [InlineData(9, 0)]
    [InlineData(20, 0)]
    [InlineData(9, 6)]
    public void Texture_that_pans_too_fast_to_follow_is_not_averaged_away(int pan, int stillFrames)
    {
        var gravel = PlaneFiles.ReadGray(TestData.Bundled("field/gravel.png"));
        var clip = Clips.Of(stillFrames + 12, t => Clips.View(gravel, pan * Math.Max(t - stillFrames, 0), 100));
        Assert.InRange(GainOverAuto(clip, "gaussian:8"), -0.1, 99);
    }

    [SkippableTheory]
    [InlineData("kodim01")]
    [InlineData("kodim13")]
    public void A_detailed_photograph_that_pans_by_more_than_a_block_is_as_good_as_with_auto(string name)
    {
        var picture = PlaneFiles.Read(TestData.External($"train/{name}.png")).Channels[1];
        Assert.InRange(GainOverAuto(Clips.Of(12, t => Clips.View(picture, 20 * t, 100)), "gaussian:8"), -0.1, 99);
    }

    [Fact]
    public void Averaging_starts_again_when_a_fast_pan_ends()
    {
        var gravel = PlaneFiles.ReadGray(TestData.Bundled("field/gravel.png"));
        Assert.InRange(GainOverAuto(Clips.Of(16, t => Clips.View(gravel, 12 * Math.Min(t, 4), 100)), "gaussian:8"), 4, 99);
    }

    [Fact]
    public void A_still_scene_at_sigma_8_keeps_under_0_4_levels_of_noise_after_20_frames()
    {
        var flat = Pictures.Flat(Clips.Width, Clips.Height, 100);
        Assert.InRange(Math.Sqrt(Metrics.Mse(flat, Clips.Of(21, _ => flat).With("gaussian:8").Through("video")[20])), 0, 0.4);

        // In a photograph the lost detail is no noise, so there it is what changes from one frame to the next.
        var filtered = Clips.Of(22, _ => Clips.Face.Exposed(0.7, 40)).With("gaussian:8").Through("video");
        Assert.InRange(Math.Sqrt(Metrics.Mse(filtered[20], filtered[21]) / 2), 0, 0.4);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1.3, 1)]
    public void Noise_that_a_camera_has_smoothed_is_averaged_too(double pan, double gain)
    {
        var clean = Clips.Of(16, t => Clips.View(Pictures.Public[0], 100 + (pan * t), 30));
        var noisy = Clips.Of(16, t => clean[t].WithSmoothNoise(24, t));
        Assert.InRange(noisy.Through("video").Psnr(clean) - noisy.Through("auto").Psnr(clean), gain, 99);
    }

    [Fact]
    public void Noise_that_stands_still_is_still_shrunk()
    {
        var clean = Clips.Of(24, _ => Clips.Face.Exposed(0.7, 40));
        var pattern = clean[0].With("gaussian:8", seed: 2);
        var noisy = Clips.Of(24, _ => pattern).With("gaussian:4");
        Assert.InRange(noisy.Through("video").Psnr(clean) - noisy.Through("auto").Psnr(clean), 0, 99);
    }

    [Fact]
    public void Frames_that_a_slow_camera_sends_twice_are_still_averaged()
    {
        var clean = Clips.Of(24, _ => Clips.Face);
        var noisy = clean.With("gaussian:10");
        var doubled = Clips.Of(24, t => noisy[t / 2]);
        Assert.InRange(doubled.Through("video").Psnr(clean) - doubled.Through("auto").Psnr(clean), 2, 99);
    }

    [Fact]
    public void Fine_texture_that_the_frames_prove_is_no_noise_is_kept_while_it_moves()
    {
        var weave = Pictures.Flat(400, Clips.Height, 128).With("gaussian:10", seed: 3);
        var scene = weave.Map((x, y) => y < 32 ? 128 : weave[x, y]);
        Assert.InRange(GainOverAuto(Clips.Of(10, t => Clips.View(scene, t, 0)), "gaussian:3"), 6, 99);
    }

    [SkippableFact]
    public void A_real_camera_at_night_is_calmer_than_with_auto_and_its_mover_leaves_no_trail()
    {
        var noisy = Clips.External("real-low-light").Luma;
        Clip video = noisy.Through("video"), auto = noisy.Through("auto");
        static double Flicker(Clip clip) =>
            Math.Sqrt(clip[0].MeanWhere((_, y) => y < 160, (x, y) => Math.Pow(clip[^1][x, y] - clip[^2][x, y], 2)));

        // The white card swings. Where it was a frame ago and is no more, the samples are far darker.
        bool Vacated(int x, int y) => y is > 180 and < 420 && noisy[^2].Window(x, y).Mean() - noisy[^1].Window(x, y).Mean() > 60;
        double trail = noisy[0].MeanWhere(Vacated, (x, y) => video[^1][x, y] - noisy[^1][x, y])
            / noisy[0].MeanWhere(Vacated, (x, y) => noisy[^2][x, y] - noisy[^1][x, y]);
        output.WriteLine($"Flicker {Flicker(video):F1} against {Flicker(auto):F1}, trail {trail:P1}");
        Assert.InRange(Flicker(video) / Flicker(auto), 0, 0.6);
        Assert.InRange(trail, -0.1, 0.1);
    }

    [SkippableFact]
    public void Rain_before_a_still_camera_does_not_stop_the_averaging()
    {
        var (dry, random) = (Clips.External("real-low-light").Luma, new Random(1));
        var wet = Clips.Of(dry.Frames.Count, t => dry[t].Map((x, y) => dry[t][x, y]));
        for (int streak = 0; streak < 900 * wet.Frames.Count; streak++)
        {
            var (frame, left, top) = (wet[streak / 900], random.Next(dry[0].Width - 2), random.Next(dry[0].Height - 30));
            for (int i = 0; i < 60; i++)
            {
                frame[left + (i % 2), top + (i / 2)] = Math.Min(frame[left + (i % 2), top + (i / 2)] + 50, 255);
            }
        }

        bool StaysDry(int x, int y) => y < 160 && Enumerable.Range(1, 4).All(back => wet[^back][x, y] == dry[^back][x, y]);
        double Flicker(Clip clip) => clip[0].MeanWhere(StaysDry, (x, y) => Math.Abs(clip[^1][x, y] - clip[^2][x, y]));

        Assert.InRange(Flicker(wet.Through("video")) / Flicker(wet), 0, 0.7);
    }

    [Fact]
    public void More_frames_and_more_strength_remove_more()
    {
        var clean = Clips.Of(24, _ => Clips.Face);
        var noisy = clean.With("gaussian:15");
        double Psnr(string chain) => noisy.Through(chain).Psnr(clean);

        double[] rising = [Psnr("video:frames=1"), Psnr("video:frames=2"), Psnr("video:frames=6"), Psnr("video")];
        Assert.All(rising.Zip(rising.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0.5, 99));
        Assert.InRange(Psnr("video:strength=0.4"), noisy.Psnr(clean) + 3, Psnr("video") - 1);
        Assert.Equal(noisy.Through("auto").Bytes(), noisy.Through("video:frames=1").Bytes());
        Assert.Equal(noisy.Bytes(), noisy.Through("video:strength=0").Bytes());
    }

    private double PsnrAtSigma20(string name)
    {
        var clean = Clips.External(name).Luma;
        double psnr = clean.With("gaussian:20").Through("video").Psnr(clean);
        output.WriteLine($"{name}: {psnr:F2} dB");
        return psnr;
    }

    private double GainOverAuto(Clip clean, string noise)
    {
        var noisy = clean.With(noise);
        double gain = noisy.Through("video").Psnr(clean) - noisy.Through("auto").Psnr(clean);
        output.WriteLine($"{noise}: {gain:F2} dB over auto");
        return gain;
    }
}
