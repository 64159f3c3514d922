using CsCheck;

namespace Denoise.FixedPoint.Tests;

/// <summary>However a frame is divided, padded or delivered, it comes out as it does whole, on one thread.</summary>
public class SameBytesTests
{
    public static TheoryData<string> Filters =>
        [.. FilterCatalog.SelfContained, "median:passes=20", "adaptive-sigma,wiener,soft-sigma"];

    [Theory]
    [MemberData(nameof(Filters))]
    public void Threads_lanes_strides_batches_and_filtering_in_place_change_nothing(string spec)
    {
        var layouts = Gen.Select(
            Gen.OneOf(Gen.Int[1, 20], Gen.Int[250, 700]),
            Gen.OneOf(Gen.Int[1, 5], Gen.Int[6, spec is "myriad" or "almf" ? 8 : 70]),
            Gen.OneOf(Seeded.Pick(PixelFormat.Gray8, PixelFormat.Gray16), Seeded.Pick([.. PixelFormat.All])),
            Gen.Int[0, 4],
            (width, height, format, draw) => new FrameLayout(width, height, format) { Interlaced = draw == 0 });
        var cases = Gen.Select(layouts, Gen.Int[0, 70], Gen.Int[1, 4], Seeded.Pick([.. LaneWidths.Supported]), Gen.Int);
        Seeded.ForAll(cases, 24, drawn =>
        {
            var (layout, padding, threads, lanes, seed) = drawn;
            var padded = new FrameLayout(
                layout.Width, layout.Height, layout.Format, layout.Stride + padding)
            { Interlaced = layout.Interlaced };
            var options = new DenoiserOptions { Threads = threads, Lanes = lanes };
            var filter = Filter.Parse(spec);
            var random = new Random(seed);
            using Denoiser plain = new(layout, filter), inPlace = new(padded, filter, options);
            using Denoiser streamed = new(padded, filter, options);

            // The second frame uses what was estimated while the first was filtered.
            foreach (var pattern in new[] { Pattern.GrainAndImpulses, Pattern.Grain })
            {
                byte[] frame = Frames.Make(layout, pattern, seed), expected = new byte[frame.Length];
                byte[] wide = Frames.Pad(padded, frame);
                plain.Process(frame, expected);

                Frames.Survey(streamed, wide, () => random.Next(0, 90));
                Assert.Equal(
                    expected, Frames.Push(streamed, wide, () => random.Next(2) == 0 ? random.Next(0, 4) : random.Next(90)));

                inPlace.Process(wide, wide);
                Assert.Equal(Frames.Pad(padded, expected), wide);
            }
        });
    }

    [Theory]
    [InlineData("median")]
    [InlineData("wiener,adaptive-sigma:passes=12")]
    public void Workers_that_really_run_beside_the_caller_change_nothing(string spec)
    {
        var layout = new FrameLayout(4000, 120, PixelFormat.Yuv420);
        byte[] frame = Frames.Make(layout, Pattern.GrainAndImpulses), output = new byte[frame.Length];
        byte[] expected = Frames.Whole(layout, Filter.Parse(spec), frame);
        using var denoiser = new Denoiser(layout, Filter.Parse(spec), new() { Threads = 4 });
        for (int run = 0; run < 20; run++)
        {
            frame.CopyTo(output, 0);
            denoiser.Process(run % 2 == 0 ? frame : output, output);
            Assert.True(expected.AsSpan().SequenceEqual(output), $"Run {run} differs.");
        }
    }
}
