using CsCheck;
using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

public class HotPixelTests
{
    // Singles, two on the rim, and pairs side by side, one above the other, diagonal, and of one colour in a mosaic.
    private static readonly (int X, int Y)[] Hot =
        [(24, 24), (0, 48), (479, 239), (48, 24), (49, 24), (72, 24), (72, 25), (96, 24), (97, 25), (120, 24), (122, 24)];

    private static readonly (int X, int Y)[] Cold = [(24, 72), (48, 72), (49, 72)];

    [Theory]
    [InlineData("gray12le", 1.0)]
    [InlineData("SRGGB12", 0.5)]
    public void Defects_go_and_stars_stay(string format, double redAndBlueGain)
    {
        var sky = Stars((x, y) => (x + y) % 2 == 0 ? redAndBlueGain : 1);
        var shot = sky.Setting(Hot, 1500).Setting(Cold, 0);
        var restored = shot.Through(Filter.Parse("hot-pixels"), format);
        Assert.All([.. Hot, .. Cold], at => Assert.InRange(restored[at.X, at.Y], 256 - 30, 256 + 30));

        // Noise itself passes four deviations now and then.
        var others = Differences(shot, restored).Except(Hot).Except(Cold).ToArray();
        Assert.InRange(others.Length, 0, 10);
        Assert.All(others, at => Assert.InRange(sky[at.X, at.Y], 256 - 50, 256 + 50));
    }

    [Fact]
    public void A_mosaic_is_repaired_from_the_same_colour()
    {
        var mosaic = new Plane(64, 64, 4095).Map((x, y) => 300 + (x % 2 * 500) + (y % 2 * 1100));
        var shot = mosaic.Setting([(10, 10), (21, 10), (10, 21), (21, 21)], 4000);
        Assert.Empty(Differences(mosaic, shot.Through(Filter.Parse("hot-pixels"), "SBGGR12")));
    }

    [Fact]
    public void Thin_lines_keep_their_ends()
    {
        var drawn = new Plane(64, 64).Map((x, y) => (y == 9 && x is > 9 and < 30) || (x == y && x is > 20 and < 40) ? 200 : 40);
        Assert.Empty(Differences(drawn, drawn.Through("hot-pixels")));
    }

    [Fact]
    public void Shot_noise_in_bright_areas_is_not_taken_for_defects()
    {
        var shot = new Plane(400, 200, 4095).Map((x, _) => x < 320 ? 60 : 3000).With("shot:2000");
        Assert.InRange(Differences(shot, shot.Through("hot-pixels")).Length, 0, 5);
    }

    [Fact]
    public void On_photographs_nine_in_ten_go_and_little_else_changes()
    {
        var shares = Public.Select(clean =>
        {
            var shot = clean.With("hot-pixels:0.001");
            var changed = Differences(shot, shot.Through("hot-pixels")).ToHashSet();
            var hot = Differences(clean, shot);
            return (
                Repaired: hot.Where(at => shot[at.X, at.Y] - clean[at.X, at.Y] > 60)
                    .Average(at => changed.Contains(at) ? 1.0 : 0),
                Others: (double)changed.Except(hot).Count() / clean.Samples.Length);
        }).ToArray();
        Assert.InRange(shares.Average(share => share.Repaired), 0.9, 1);
        Assert.InRange(shares.Average(share => share.Others), 0, 0.001);
    }

    [Fact]
    public void In_auto_it_works_on_any_sky_and_leaves_photographs_all_but_unchanged()
    {
        var sky = Stars();
        Assert.All([0, 3000], offset =>
        {
            var shot = new Plane(sky.Width, sky.Height, 8191).Map((x, y) => sky[x, y] + offset).Setting(Hot, 1500 + offset);
            Assert.Empty(Hot.Except(Differences(shot, Frames.Apply(RepairsOfAuto, shot))));
        });
        Assert.All(Public, clean => Assert.InRange(
            Differences(clean, Frames.Apply(RepairsOfAuto, clean)).Length, 0, clean.Samples.Length / 5000));
    }

    [Theory]
    [InlineData(60, 0.007)]
    [InlineData(200, 0.03)]
    public void In_auto_dots_go_from_gentle_relief_as_they_do_when_asked(int excess, double density)
    {
        var random = new Random(1);
        var relief = new Plane(320, 240, 4095)
            .Map((x, y) => 2800 + (24 * Math.Sin(x / 5.0) * Math.Cos(y / 4.0))).With("gaussian:0.25");
        var shot = relief.Map((x, y) => relief[x, y] + (random.NextDouble() < density ? excess * ((2 * random.Next(2)) - 1) : 0));
        var dots = Differences(relief, shot);
        int Left(Plane restored) => dots.Count(at => Math.Abs(restored[at.X, at.Y] - relief[at.X, at.Y]) > excess / 2);

        Assert.InRange(Left(Frames.Apply(RepairsOfAuto, shot)), 0, Left(shot.Through("hot-pixels")) + (dots.Length / 50));
    }

    [Theory]
    [InlineData("demosaiced-hot.png", "rgb24")]
    [InlineData("timestamp.png", "gray")]
    [InlineData("thermal-dots.png", "gray16le")]
    public void Equals_the_reference_on_dots_text_and_slopes(string name, string format)
    {
        var planes = PlaneFiles.Read(TestData.Bundled($"field/{name}")).Channels;
        var layout = new FrameLayout(planes[0].Width, planes[0].Height, PixelFormat.Parse(format));
        Assert.All(["gaussian:0", "hot-pixels:0.003"], noise => AssertEqualsReference(
            layout,
            Scenes.Bytes(layout, planes.Select((plane, seed) => plane.With(noise, seed))),
            RepairsOfAuto,
            picture => RepairsReference.Apply(picture)));
    }

    [Fact]
    public void Equals_the_reference_at_any_size_format_and_setting() => Seeded.ForAll(
        Gen.Select(Layouts, Seeded.Pick(1, 4, 100), Seeded.Pick<double?>(null, null, 0, 2.5, 255), Gen.Int[0, 999]),
        count: 80,
        each =>
        {
            var (layout, k, sigma, seed) = each;
            byte[] frame = Frame(layout, "gaussian:2,impulse:0.03", seed, brightness: seed % 2 == 0 ? 1 : 0.1);
            var filter = Filter.Parse($"hot-pixels:k={k}:sigma={sigma?.ToString(null, null) ?? "auto"}");
            AssertEqualsReference(layout, frame, filter, picture => HotPixelsReference.Apply(picture, k, sigma));
            AssertEqualsReference(layout, frame, RepairsOfAuto, picture => RepairsReference.Apply(picture));
        });
}
