using CsCheck;
using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

public class DefectTests
{
    private const string Header = "edgedenoise-defects 1\nsize 40x30\n";

    [Theory]
    [InlineData("gray")]
    [InlineData("SGRBG8")]
    public void Repairs_exactly_the_listed_pixels_clusters_and_columns_included(string format)
    {
        var scene = new Plane(300, 60).Map((x, y) => format == "gray" ? 100 : 40 + (x % 2 * 50) + (y % 2 * 110));
        (int X, int Y)[] listed = [(0, 0), (299, 59), (20, 20), (21, 20), .. Block(124, 30, 9, 9), .. Block(200, 0, 1, 60)];
        var expected = scene.Setting([(60, 10)], 255);
        var restored = expected.Setting(listed, 250).Through(Repairing(new(300, 60, listed)), format, new() { Threads = 2 });
        Assert.Empty(Differences(expected, restored));
    }

    [Fact]
    public void An_interlaced_frame_is_repaired_within_its_field()
    {
        var fields = new Plane(20, 20).Map((_, y) => y % 2 * 200);
        (int X, int Y)[] listed = [(5, 6), (9, 7)];
        var layout = Frames.LayoutOf(fields) with { Interlaced = true };
        Assert.Equal(
            Frames.Bytes(fields), Frames.Whole(layout, Repairing(new(20, 20, listed)), Frames.Bytes(fields.Setting(listed, 77))));
    }

    [Fact]
    public void Equals_the_reference_at_any_size_and_format() => Seeded.ForAll(
        Gen.Select(
            Layouts.Where(layout => layout.Width > 16 && layout.Height > 2), Gen.Int[0, 999], Seeded.Pick(0, 0.01, 0.3, 0.7)),
        count: 40,
        each =>
        {
            var (layout, seed, share) = each;
            var random = new Random(seed);
            (int X, int Y)[] listed = [.. Block(0, 0, layout.Width, layout.Height).Where(_ => random.NextDouble() < share)];
            AssertEqualsReference(
                layout,
                Frame(layout, "gaussian:20", seed),
                Repairing(new(layout.Width, layout.Height, listed)),
                picture => DefectsReference.Apply(picture, listed));
        });

    [Fact]
    public void Repairing_allocates_nothing()
    {
        using var denoiser = new Denoiser(new(40, 30, PixelFormat.Gray8), Repairing(new(40, 30, Block(5, 5, 12, 12))));
        byte[] frame = new byte[40 * 30];
        denoiser.Process(frame, frame);
        long before = GC.GetAllocatedBytesForCurrentThread();
        denoiser.Process(frame, frame);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_map_for_another_size_is_refused() => Assert.Contains(
        "for frames of 40x30, and these are 30x40",
        Assert.Throws<ArgumentException>(() => new Denoiser(new(30, 40, PixelFormat.Gray8), Repairing(new(40, 30, [])))).Message);

    [Fact]
    public void A_cluster_too_large_to_repair_is_refused() => Assert.Contains(
        "no sound pixel within 16 of 26 26",
        Assert.Throws<ArgumentException>(
            () => new Denoiser(new(60, 60, PixelFormat.Gray8), Repairing(new(60, 60, Block(10, 10, 33, 33))))).Message);

    [Fact]
    public void The_filter_needs_a_map() =>
        Assert.Contains("map=FILE", Assert.Throws<FormatException>(() => Filter.Parse("defects")).Message);

    [Fact]
    public void A_map_is_written_sorted_and_once_each() => Assert.Equal(
        Header + "# column and row, from 0 at the top left\n39 2\n7 29\n",
        new DefectMap(40, 30, [(7, 29), (39, 2), (7, 29)]).ToString());

    [Theory]
    [InlineData(Header + "39 2\n7 29\n")]
    [InlineData(Header + "7,29\n39;2")]
    [InlineData(
        "\uFEFF# garden camera\r\n\r\nEdgeDenoise-Defects\t1\r\nSize 40 × 30\r\n  39\t2  # new in May\r\n7\u00A029\r\n,,\r\n")]
    public void A_map_is_read_as_people_edit_it(string text)
    {
        var map = DefectMap.Parse(text);
        Assert.Equal((40, 30), (map.Width, map.Height));
        Assert.Equal([(39, 2), (7, 29)], map.Pixels);
    }

    [Theory]
    [InlineData("", "starts with the line")]
    [InlineData("x,y\n1,2\n", "starts with the line")]
    [InlineData("edgedenoise-defects 2\nsize 40x30\n", "reads version 1")]
    [InlineData("edgedenoise-defects 1\n", "size 1920x1080")]
    [InlineData("edgedenoise-defects 1\n1 2\n", "Line 2 of the defect map is '1 2'")]
    [InlineData("edgedenoise-defects 1\nsize 0x30\n", "outside the limits")]
    [InlineData(Header + "\n40 0\n", "Line 4 of the defect map is '40 0'. The pixel 40 0 is outside 40x30")]
    [InlineData(Header + "-1 0\n", "a column and a row")]
    [InlineData(Header + "1.5 2\n", "a column and a row")]
    [InlineData(Header + "1 2 3\n", "a column and a row")]
    [InlineData(Header + "99999999999 2\n", "a column and a row")]
    public void A_faulty_map_gets_a_message_that_says_where(string text, string message) =>
        Assert.Contains(message, Assert.ThrowsAny<FormatException>(() => DefectMap.Parse(text)).Message);

    [Fact]
    public void A_damaged_map_is_read_or_refused_and_never_crashes()
    {
        var random = new Random(1);
        Assert.All(Enumerable.Range(0, 2000), _ =>
        {
            char[] text = (Header + "39 2\n7 29\n").ToCharArray();
            text[random.Next(text.Length)] = (char)random.Next(128);
            Assert.True(
                Record.Exception(() => DefectMap.Parse(new(text[..random.Next(text.Length + 1)]))) is null or FormatException);
        });
    }

    private static Filter Repairing(DefectMap map) => Filter.Parse("defects:map=any", _ => map.ToString());

    private static IEnumerable<(int X, int Y)> Block(int left, int top, int width, int height) =>
        from y in Enumerable.Range(top, height) from x in Enumerable.Range(left, width) select (x, y);
}
