using CsCheck;
using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>What <c>video</c> remembers, when it forgets, and that the way a frame is divided changes none of it.</summary>
public class VideoHistoryTests
{
    private static readonly Clip Noisy = Clips.Of(10, _ => Clips.Face).With("gaussian:12");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Threads_lanes_batches_and_surveys_change_nothing_in_a_video_that_moves(bool isMosaic)
    {
        var layouts = Gen.Select(
            Gen.OneOf(Gen.Int[1, 40], Gen.Int[900, 2100]),
            Gen.OneOf(Gen.Int[1, 20], Gen.Int[33, 70]),
            isMosaic
                ? Seeded.Pick(PixelFormat.Parse("SRGGB8"), PixelFormat.Parse("SGBRG12"))
                : Gen.OneOf(Seeded.Pick(PixelFormat.Gray8, PixelFormat.Gray16), Seeded.Pick([.. PixelFormat.All])),
            Gen.Int[0, 3],
            (width, height, format, draw) => new FrameLayout(width, height, format) { Interlaced = draw == 0 });
        Seeded.ForAll(Gen.Select(layouts, Gen.Int[2, 4], Seeded.Pick([.. LaneWidths.Supported]), Gen.Int), 30, drawn =>
        {
            var (layout, threads, lanes, seed) = drawn;
            var random = new Random(seed);
            using Denoiser plain = new(layout, Filter.Video());
            using Denoiser divided = new(layout, Filter.Video(), new() { Threads = threads, Lanes = lanes });
            double left = 50;
            for (int frame = 0; frame < 7; frame++)
            {
                left += frame < 2 ? 0 : (8 * random.NextDouble()) - 4;
                byte[] input = Panned(layout, left, noise: frame < 5 ? 0.05 : 0.15, random), expected = new byte[input.Length];
                plain.Process(input, expected);
                Frames.Survey(divided, input, () => random.Next(90));
                byte[] pushed = Frames.Push(divided, input, () => random.Next(40));
                Assert.True(expected.AsSpan().SequenceEqual(pushed), $"Frame {frame} differs.");
            }
        });
    }

    [Fact]
    public void The_first_frame_is_autos_and_no_survey_enters_the_history()
    {
        Assert.InRange(Metrics.LargestError(Noisy.Through("auto")[0], Noisy.Through("video")[0]), 0, 1);

        using var denoiser = new Denoiser(Noisy.Layout, Filter.Video());
        var seen = Clip.From(Noisy.Layout, Noisy.Bytes().Select(frame =>
        {
            denoiser.SurveyRows(frame, Clips.Width, Clips.Height);
            Frames.Survey(denoiser, frame, () => 50);
            return Frames.Push(denoiser, frame, () => 50);
        }));
        Assert.Equal(Noisy.Through("video").Bytes(), seen.Bytes());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void Nothing_of_the_old_picture_shows_after_a_restart(int brokenRows)
    {
        // The two pasts differ by too little to be noticed as a change, and their last frames, which set the estimates, are one.
        Plane After(int brighter, bool restarts)
        {
            using var denoiser = new Denoiser(Noisy.Layout, Filter.Video());
            for (int t = 0; t < 8; t++)
            {
                denoiser.Filtered(Noisy[t].Exposed(1, t < 7 ? brighter : 0).Quantized());
            }

            if (restarts)
            {
                denoiser.PushRows(
                    Frames.Bytes(Clips.Cup), Clips.Width, brokenRows, new byte[Clips.Width * Clips.Height], Clips.Width);
                denoiser.Restart();
            }

            return denoiser.Filtered(Noisy[9]);
        }

        double Left(bool restarts) => After(1, restarts).Samples.Average() - After(0, restarts).Samples.Average();

        Assert.InRange(Left(restarts: false), 0.3, 1);
        Assert.InRange(Left(restarts: true), -0.02, 0.02);
    }

    [Fact]
    public void After_a_reset_it_is_as_new()
    {
        using var denoiser = new Denoiser(Noisy.Layout, Filter.Video());
        for (int t = 0; t < 5; t++)
        {
            denoiser.Filtered(Clips.View(Pictures.Camera, 120 + (2 * t), 60).With("gaussian:3", t));
        }

        denoiser.Reset();
        Assert.Equal(Noisy.Through("video").Bytes(), Clips.Of(10, t => denoiser.Filtered(Noisy[t])).Bytes());
    }

    [Theory]
    [InlineData("gray", 100)]
    [InlineData("gray16le", 40_000)]
    public void Nothing_drifts_or_sticks_in_100_000_frames(string format, int level)
    {
        var layout = new FrameLayout(32, 32, PixelFormat.Parse(format));
        var (random, white) = (new SeededRandom(1), layout.Format.MaxValue);
        ushort[] noise = [.. Enumerable.Range(0, 1 << 20).Select(_ => (ushort)Math.Round(level + (8 * random.Gaussian())))];
        byte[] pool = FrameChannels.Merge(new(1024, 1024, layout.Format), [new('Y', 1024, 1024, noise)]);
        byte[] output = new byte[layout.FrameBytes];
        using var denoiser = new Denoiser(layout, Filter.Video());
        Plane MeanOf(int frames, int brighter)
        {
            var mean = new Plane(32, 32, white);
            for (int frame = 0; frame < frames; frame++)
            {
                var input = Frames.Planes(layout, pool.AsSpan(Start(), output.Length).ToArray())[0];
                var seen = denoiser.Filtered(input.Exposed(1, brighter));
                mean = mean.Map((x, y) => mean[x, y] + (seen[x, y] / frames));
            }

            return mean;
        }

        int Start() => 2 * random.Level((pool.Length - output.Length) / 2);

        for (int frame = 0; frame < 100_000; frame++)
        {
            denoiser.Process(pool.AsSpan(Start(), output.Length), output);
        }

        var settled = MeanOf(1000, brighter: 0);
        Assert.InRange(settled.Samples.Average() - level, -0.05, 0.05);
        Assert.All(settled.Samples, mean => Assert.InRange(mean - level, -0.5, 0.5));

        // A step of an eighth of the noise passes no threshold, so only the mean itself can follow it.
        MeanOf(200, brighter: 1);
        Assert.All(MeanOf(1000, brighter: 1).Samples, mean => Assert.InRange(mean - level, 0.5, 1.5));
    }

    [Theory]
    [InlineData("gray", 1)]
    [InlineData("gray16le", 1)]
    [InlineData("yuv420p", 1.5)]
    [InlineData("rgb24", 3)]
    [InlineData("SBGGR12_CSI2P", 1)]
    public void The_history_is_counted_and_is_at_most_three_bytes_a_sample(string format, double samplesAPixel)
    {
        long Bytes(int height, int threads)
        {
            using var denoiser =
                new Denoiser(new(1920, height, PixelFormat.Parse(format)), Filter.Video(), new() { Threads = threads });
            return denoiser.WorkingBytes;
        }

        double samples = 1920 * 1080 * samplesAPixel;
        Assert.All([1, 4], threads => Assert.InRange((Bytes(2160, threads) - Bytes(1080, threads)) / samples, 2, 3));
    }

    private static byte[] Panned(FrameLayout layout, double left, double noise, Random random)
    {
        int white = layout.Format.MaxValue;
        var channels = FrameChannels.Blank(layout);
        foreach (var channel in channels)
        {
            for (int i = 0; i < channel.Samples.Length; i++)
            {
                int x = ((i % channel.Width) + (int)left) % 500, y = 130 + (i / channel.Width) + ((int)left / 2);
                double level = double.Lerp(Pictures.Camera[x, y], Pictures.Camera[x + 1, y], left % 1) / 255;
                channel.Samples[i] =
                    (ushort)(white * Math.Clamp(level + (noise * (random.NextDouble() - random.NextDouble())), 0, 1));
            }
        }

        return FrameChannels.Merge(layout, channels);
    }
}
