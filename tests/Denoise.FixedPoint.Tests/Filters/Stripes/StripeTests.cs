using CsCheck;
using Denoise.Reference;
using Xunit.Abstractions;

namespace Denoise.FixedPoint.Tests;

public class StripeTests(ITestOutputHelper log)
{
    private static readonly Plane Truth = Field("stripes-truth");

    [Theory]
    [InlineData("row-bands", "stripes")]
    [InlineData("row-bands", "auto")]
    [InlineData("column-stripes", "stripes")]
    [InlineData("column-stripes", "auto")]
    public void Lines_keep_at_most_40_percent_of_their_offsets(string name, string filter)
    {
        var striped = Field(name);
        double kept = Kept(striped, striped.Through(filter), Truth, rows: name == "row-bands");
        log.WriteLine($"{name} through {filter} keeps {kept:P0}");
        Assert.InRange(kept, 0, 0.4);
    }

    [Theory]
    [InlineData("gray16le", 15_400, 5, 15)]
    [InlineData("SRGGB12", 256, 8, 6)]
    [InlineData("gray", 10, 1.5, 1)]
    public void Both_kinds_go_together_from_thermal_counts_mosaics_and_faint_bytes(
        string format, int offset, double noise, double lines)
    {
        var clean = new Plane(512, 512, PixelFormat.Parse(format).MaxValue).Map((x, y) =>
            offset + (Pictures.Camera[x, y] * noise / 16 * (format[0] == 'S' && (x + y) % 2 == 0 ? 0.5 : 1)));
        var striped = Striped(clean, noise, lines, lines);
        var output = striped.Through(Filter.Stripes(), format);
        Assert.InRange(Kept(striped, output, clean, rows: true), 0, 0.4);
        Assert.InRange(Kept(striped, output, clean, rows: false), 0, 0.4);
    }

    [Fact]
    public void Depth_shift_and_offset_change_only_the_rounding()
    {
        var striped = Striped(Truth, 4, 4, 4);
        var expected = striped.Through("stripes");
        foreach (var (scale, offset) in new[] { (1, 0), (1, 15_400), (16, 0), (256, 0) })
        {
            var moved = new Plane(striped.Width, striped.Height, 65_535).Map((x, y) => (striped[x, y] * scale) + offset);
            var output = moved.Through("stripes");
            double error = Metrics.LargestError(expected, expected.Map((x, y) => (output[x, y] - offset) / scale));
            Assert.InRange(error, 0, scale == 1 ? 0 : 1.125);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(15)]
    public void Photographs_bricks_blinds_and_horizons_are_left_alone(int sigma)
    {
        Func<int, int, double>[] drawings =
        [
            (x, y) => y % 12 < 2 || (x + (y / 12 % 2 * 14)) % 28 < 2 ? 170 : 90,
            (_, y) => y % 2 * 12,
            (_, y) => y % 7 * 6,
            (_, y) => y % 5.3 < 2 ? 20 : 0,
            (_, y) => 10 * Math.Sin(y * 2 * Math.PI / 3.37),
            (_, y) => 30 * Math.Sin(y * 2 * Math.PI / 7.37),
            (_, y) => 40 * Math.Sin(y * y / 900.0),
            (_, y) => y < 100 ? y : y < 180 ? 20 : 26,
        ];
        var scenes = drawings.Select(drawing => new Plane(320, 300).Map((x, y) => 60 + drawing(x, y))).Concat(Pictures.Public);
        foreach (var scene in scenes.SelectMany(scene => new[] { scene, Turned(scene) }))
        {
            var noisy = scene.With($"gaussian:{sigma}");
            Assert.Empty(Pictures.Differences(noisy, noisy.Through("stripes")));
        }
    }

    [Fact]
    public void Under_banding_a_horizon_stays_sharp_stars_cast_no_streaks_and_a_border_stays_flat()
    {
        var clean = new Plane(320, 256, 4095).Map((x, y) =>
            (y < 128 ? 600 : 300) + (3000 * Math.Exp(-(Math.Pow(x - 160, 2) + Math.Pow(y - 60, 2)) / 4)));
        var noisy = Striped(clean, 10, 10, 10);
        var output = noisy.Map((x, y) => y >= 240 ? 64 : noisy[x, y]).Through("stripes");

        double Error(int left, int width, int y) => Enumerable.Range(left, width).Average(x => output[x, y] - clean[x, y]);

        // The rows beside the step of 300 keep part of their own offsets, which cannot be told from it.
        Assert.All(Enumerable.Range(120, 16), y => Assert.InRange(Error(0, 320, y), -20, 20));
        Assert.All(Enumerable.Range(56, 9), y => Assert.InRange(Error(132, 22, y) - Error(0, 100, y), -10, 10));
        Assert.All(output.Samples[(241 * 320)..], sample => Assert.Equal(64, sample));
    }

    [Fact]
    public void In_a_video_stripes_are_found_within_eight_frames_and_bands_are_new_in_each()
    {
        using var denoiser = new Denoiser(Frames.LayoutOf(Truth), Filter.Stripes());
        for (int frame = 0; frame < 16; frame++)
        {
            var input = frame < 2 ? Striped(Truth, 4, 0, 0, frame) : Striped(Truth, 4, 4, 4, frame);
            var output = denoiser.Filtered(input);
            if (frame >= 2 + StripeTuning.IdleFrames)
            {
                Assert.InRange(Kept(input, output, Truth, rows: true), 0, 0.45);
                Assert.InRange(Kept(input, output, Truth, rows: false), 0, 0.4);
            }
        }
    }

    [Theory]
    [InlineData("row-bands")]
    [InlineData("column-stripes")]
    public void A_stream_s_first_frame_is_judged_by_its_top_rows(string name)
    {
        var striped = Field(name);
        using var denoiser = new Denoiser(Frames.LayoutOf(striped), Filter.Stripes());
        var output = Frames.Planes(denoiser.Layout, Frames.Push(denoiser, Frames.Bytes(striped), () => 16))[0];
        Assert.InRange(Kept(striped, output, Truth, rows: name == "row-bands"), 0, 0.4);
    }

    [Fact]
    public void Every_format_lane_width_and_thread_count_gives_the_same_bytes_within_a_level_of_the_reference()
    {
        var cases = Gen.Select(
            Gen.Int[260, 700],
            Gen.OneOf(Gen.Int[70, 140], Gen.Int[257, 280]),
            Seeded.Pick("gray", "gray10le", "gray16le", "yuv420p", "yuv411p", "yuyv422", "rgb24", "SBGGR12_CSI2P"),
            Gen.Int[0, 4]);
        Seeded.ForAll(cases, 10, drawn =>
        {
            var (width, height, format, draw) = drawn;
            var layout = new FrameLayout(width, height, PixelFormat.Parse(format)) { Interlaced = draw == 0 };
            double scale = layout.Format.MaxValue > 1023 ? 16 : 1;
            byte[] frame = Scenes.Bytes(layout, Frames.Planes(layout, new byte[layout.FrameBytes]).Select((plane, channel) =>
                Striped(plane.Map((x, y) => Truth[x, y] * scale), 4 * scale, 4 * scale, 4 * scale, channel)));
            byte[] output = Frames.Whole(layout, Filter.Stripes(), frame);

            Assert.NotEqual(frame, output);
            Assert.All(LaneWidths.Supported, lanes =>
                Assert.Equal(output, Frames.Whole(layout, Filter.Stripes(), frame, new() { Lanes = lanes, Threads = 4 })));
            var expected = ReferenceCatalog.Get("stripes").Expect(Scenes.Picture(layout, frame));
            Assert.Null(layout.Interlaced ? null : expected.Judge(Scenes.Picture(layout, output)).FirstFault);
        });
    }

    [SkippableFact]
    public void No_photograph_of_the_training_set_is_taken_for_striped()
    {
        foreach (string file in Directory.GetFiles(TestData.External("train"), "*.png"))
        {
            var green = PlaneFiles.Read(file).Channels[1];
            Assert.Equal(green.Samples, green.Through("stripes").Samples);
        }
    }

    private static Plane Field(string name) => PlaneFiles.ReadGray(TestData.Bundled($"field/{name}.png"));

    private static Plane Turned(Plane plane) => new Plane(plane.Height, plane.Width, plane.MaxValue).Map((x, y) => plane[y, x]);

    /// <summary>
    /// Adds noise and offsets with these deviations in native levels. The columns' are the same in every frame.
    /// </summary>
    private static Plane Striped(Plane clean, double noise, double rows, double columns, int frame = 0) => NoiseChain
        .Parse($"gaussian:{noise / clean.Scale},row-bands:{rows / clean.Scale},column-stripes:{columns / clean.Scale}")
        .Apply(clean, seed: 1, channel: 0, frame);

    /// <summary>The share of the deviation of the lines' mean errors that is left.</summary>
    private static double Kept(Plane before, Plane after, Plane truth, bool rows)
    {
        double Deviation(Plane plane)
        {
            var errors = plane.Map((x, y) => plane[x, y] - truth[x, y]);
            errors = rows ? errors : Turned(errors);
            return Math.Sqrt(errors.Samples.Chunk(errors.Width).Select(line => line.Mean()).ToArray().Variance());
        }

        return Deviation(after) / Deviation(before);
    }
}
