using Denoise.FixedPoint;
using Denoise.Reference;

namespace EdgeDenoise.Tests.Measuring;

public sealed class CalibrateTests : IDisposable
{
    private const int Width = 160, Height = 100;

    // In reading order: a corner, a pair, a cluster, a pixel in the glow, and last one that is dead.
    private static readonly (int X, int Y)[] Defects =
        [(0, 0), (30, 7), (31, 7), (70, 40), (71, 40), (70, 41), (71, 41), (155, 60), (20, 99)];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("gray")]
    [InlineData("yuv420p")]
    [InlineData("yuyv422")]
    [InlineData("bgr24")]
    [InlineData("SBGGR10_CSI2P")]
    public void Finds_the_defects_of_headerless_darks_but_no_cosmic_ray(string format)
    {
        var layout = new FrameLayout(Width, Height, PixelFormat.Parse(format));
        byte[] darks = [.. Enumerable.Range(0, 5).SelectMany(frame => Dark(layout, frame, withRay: true))];
        var result = Cli.Pipe(darks, "calibrate", "-", "-", "--size", $"{Width}x{Height}", "--format", format).Succeeded();
        Assert.Equal(Defects, DefectMap.Parse(result.Text).Pixels);
    }

    [Fact]
    public void The_map_of_a_folder_repairs_exactly_those_pixels()
    {
        string shot = WriteDark("shot.pgm", seed: 9);
        Array.ForEach([1, 2, 3], seed => WriteDark($"darks/{seed}.pgm", seed));
        Assert.Contains("dark frames: 3", Cli.Run("calibrate", _scratch["darks"], _scratch["sensor.defects"]).Succeeded().Error);

        Cli.Run("denoise", shot, _scratch["clean.pgm"], "-f", $"defects:map={_scratch["sensor.defects"]}").Succeeded();
        Plane before = PlaneFiles.ReadGray(shot), after = PlaneFiles.ReadGray(_scratch["clean.pgm"]);
        Assert.Equal(
            Defects, Enumerable.Range(0, Width * Height).Where(i => before.Samples[i] != after.Samples[i])
                .Select(i => (i % Width, i / Width)));
        Assert.All(Defects, at => Assert.InRange(after[at.X, at.Y], 25, 45));
    }

    [Fact]
    public void One_still_is_enough_and_its_map_fits_no_other_size()
    {
        Cli.Run("calibrate", WriteDark("dark.pgm", seed: 1), _scratch["map"]).Succeeded();
        Assert.Equal(Defects, DefectMap.Parse(File.ReadAllText(_scratch["map"])).Pixels);
        Cli.Run("denoise", TestData.Bundled("golden/input.pgm"), _scratch["out.pgm"], "-f", $"defects:map={_scratch["map"]}")
            .Failed(1, "160x100", "101x61");
        Assert.DoesNotContain("out.pgm", _scratch.Names);
    }

    [Fact]
    public void Darks_of_two_sizes_leave_the_old_map()
    {
        WriteDark("darks/a.pgm", seed: 1);
        File.Copy(TestData.Bundled("golden/input.pgm"), _scratch["darks/b.pgm"]);
        Cli.Run("calibrate", _scratch["darks"], _scratch.Write("map", "old")).Failed(1, "b.pgm", "one camera mode");
        Assert.Equal("old", File.ReadAllText(_scratch["map"]));
    }

    [Fact]
    public void A_picture_is_never_replaced_by_a_map()
    {
        string first = WriteDark("a.pgm", seed: 1), second = WriteDark("b.pgm", seed: 2);
        Cli.Run("calibrate", first, second).Failed(2, "holds frames");
        Assert.Equal(Width, PlaneFiles.ReadGray(second).Width);
    }

    [Fact]
    public void Frames_that_are_not_dark_get_a_warning() =>
        Assert.Contains("lens covered", Cli.Run("calibrate", TestData.Bundled("public/camera.png"), "-").Error);

    [Fact]
    public void A_thermal_shutter_shows_its_dots_without_a_warning()
    {
        var result = Cli.Run("calibrate", TestData.Bundled("field/thermal-shutter.png"), "-").Succeeded();
        var dots = File.ReadLines(TestData.Bundled("field/thermal-dots.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), int.Parse)).Select(pair => (pair[0], pair[1]));
        Assert.Equal(dots.Order(), DefectMap.Parse(result.Text).Pixels.Order());
        Assert.DoesNotContain("lens covered", result.Error);
    }

    // Noise of half a count, warm pixels of every size up to 10 counts, and a slope.
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 40_001)]
    [InlineData(16, 0)]
    [InlineData(64, 1234)]
    public void The_map_is_the_same_in_any_container_and_at_any_offset(int scale, int offset)
    {
        var random = new Random(scale + offset);
        var counts = NoiseChain.Parse("gaussian:0.5").Apply(
            new Plane(Width, Height).Map((x, y) => 30 + (x / 4.0) + (random.Next(200) == 0 ? random.Next(11) : 0)), seed: offset);
        PlaneFiles.Write(_scratch["plain.pgm"], counts);
        PlaneFiles.Write(_scratch["deep.pgm"], new Plane(Width, Height, 65_535).Map((x, y) => (counts[x, y] * scale) + offset));

        var plain = Cli.Run("calibrate", _scratch["plain.pgm"], "-").Succeeded();
        var deep = Cli.Run("calibrate", _scratch["deep.pgm"], "-").Succeeded();

        Assert.InRange(DefectMap.Parse(plain.Text).Pixels.Count, 30, 80);
        Assert.Equal(plain.Text, deep.Text);
        Assert.DoesNotContain("lens covered", deep.Error);
    }

    // Dense defects, the same where black has clipped the noise, and a shutter that is much warmer at its rim.
    [Theory]
    [InlineData(15_400, 0.06, 0)]
    [InlineData(15_400, 0.15, 0)]
    [InlineData(0, 0.08, 0)]
    [InlineData(15_400, 0.005, 0.1)]
    public void Exactly_the_defects_are_found_however_dense_or_on_a_bent_background(int black, double density, double bend)
    {
        var random = new Random(1);
        var excess = new Plane(Width, Height).Map((_, _) => random.NextDouble() < density ? random.Next(80, 200) : 0);
        var dark = new Plane(Width, Height, 65_535).Map((x, y) =>
            black + excess[x, y] + (bend * (((x - 80) * (x - 80)) + ((y - 50) * (y - 50)))));
        PlaneFiles.Write(_scratch["dark.pgm"], NoiseChain.Parse($"gaussian:{5 / 257.0}").Apply(dark, seed: 1));

        Assert.Equal(
            Enumerable.Range(0, Width * Height).Where(i => excess.Samples[i] > 0).Select(i => (i % Width, i / Width)),
            DefectMap.Parse(Cli.Run("calibrate", _scratch["dark.pgm"], "-").Succeeded().Text).Pixels);
    }

    [Fact]
    public void A_lower_k_finds_more()
    {
        string dark = WriteDark("dark.pgm", seed: 1);
        Assert.InRange(DefectMap.Parse(Cli.Run("calibrate", dark, "-", "--k", "2").Succeeded().Text).Pixels.Count, 50, 2000);
        Cli.Run("calibrate", dark, "-", "--k", "0").Failed(2, "--k");
    }

    // Black at 32 of 255, each site of a mosaic a little different, and a glow toward the right.
    private static byte[] Dark(FrameLayout layout, int seed, bool withRay = false)
    {
        int white = layout.Format.MaxValue;
        var channels = FrameChannels.Blank(layout);
        foreach (var (index, channel) in channels.Index())
        {
            var plane = new Plane(channel.Width, channel.Height, white).Map((x, y) =>
            {
                double sky = 32 + (x / 20.0) + (channel.Name == 'M' ? 9 * (x % 2) : 0);
                bool isHot = index == 0 && (Defects.Contains((x, y)) || (withRay && (x, y) == (100 + seed, 80)));
                return white / 255.0 * ((x, y) == Defects[^1] ? 0 : isHot ? sky + 60 : sky);
            });
            Array.ConvertAll(NoiseChain.Parse("gaussian:2").Apply(plane, seed, index).Samples, sample => (ushort)sample)
                .CopyTo(channel.Samples, 0);
        }

        return FrameChannels.Merge(layout, channels);
    }

    private string WriteDark(string name, int seed) =>
        _scratch.Write(name, [.. "P5 160 100 255\n"u8, .. Dark(new(Width, Height, PixelFormat.Gray8), seed)]);
}
