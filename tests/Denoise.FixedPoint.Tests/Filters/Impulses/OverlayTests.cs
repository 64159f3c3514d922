using Denoise.Reference;
using static Denoise.FixedPoint.Tests.Pictures;

namespace Denoise.FixedPoint.Tests;

public class OverlayTests
{
    // The lines cross the boundaries between strips.
    private const int Width = 421, Height = 120, BelowText = 32;

    private static readonly (int X, int Y)[] Ink =
        Print.Ink(4, 6, [.. Enumerable.Repeat("2026-12-21 03:14:07 15.0 T: -3.2C 4i 2026-12-21 03:14:07 15.0 T: -3.2C", 2)]);

    /// <summary>The paper's level or null for a photograph, the ink's, and the noise under the text and over it.</summary>
    public static TheoryData<int?, int, string, string> Stamps => new()
    {
        { 30, 255, "gaussian:0", "gaussian:0" },
        { 255, 0, "gaussian:0", "gaussian:0" },
        { 40, 255, "gaussian:6", "gaussian:0" },
        { 30, 160, "gaussian:0", "gaussian:8" },
        { 200, 40, "gaussian:0", "gaussian:5" },
        { null, 255, "gaussian:4", "gaussian:0" },
        { null, 220, "gaussian:0", "gaussian:4" },
    };

    [Theory]
    [MemberData(nameof(Stamps))]
    public void A_timestamp_stays_whole(int? level, int ink, string under, string over) => Assert.All([1, 2, 3], seed =>
    {
        Plane paper = Paper(level), printed = paper.With(under, seed).Setting(Ink, ink).With(over, seed);
        Assert.Empty(Print.Lost(Ink, paper, printed, Frames.Apply(RepairsOfAuto, printed)));
    });

    // A dot with hardly a letter near it cannot be told from the hot pixels round it.
    [Theory]
    [InlineData(0.02)]
    [InlineData(0.03)]
    public void Among_dense_hot_pixels_a_timestamp_stays_and_those_just_below_it_go(double density)
    {
        Plane paper = Paper(30), printed = paper.With($"gaussian:3,hot-pixels:{density}").Setting(Ink, 255);
        Plane restored = Frames.Apply(RepairsOfAuto, printed);
        Assert.InRange(Print.Lost(Ink, paper, printed, restored).Length, 0, Ink.Length / 100);
        Assert.InRange(Bright(restored), 0, Bright(printed) / 10);

        static int Bright(Plane plane) => plane.Crop(0, BelowText - 1, Width, 4).Samples.Count(level => level > 80);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.04)]
    public void The_highlights_of_a_photograph_seldom_pass_for_text(double density)
    {
        var random = new Random(1);
        double left = Public.Average(clean =>
        {
            Plane salted = clean.Map((x, y) => random.NextDouble() < density ? 255 : clean[x, y]);
            Plane restored = salted.Through("impulse");
            return Differences(clean, salted).Where(at => clean[at.X, at.Y] < 200)
                .Average(at => restored[at.X, at.Y] == 255 ? 1.0 : 0);
        });
        Assert.InRange(left, 0, 0.005);
    }

    [Theory]
    [MemberData(nameof(Stamps))]
    [InlineData(30, 255, "gaussian:3,hot-pixels:0.02", "gaussian:0")]
    public void Equals_the_reference(int? level, int ink, string under, string over)
    {
        Plane printed = Paper(level).With(under).Setting(Ink, ink).With(over).Crop(0, 0, Width, 2 * BelowText);
        Assert.All([printed, printed.Deepened(65_535)], plane => AssertEqualsReference(
            Frames.LayoutOf(plane), Frames.Bytes(plane), RepairsOfAuto, picture => RepairsReference.Apply(picture)));
    }

    private static Plane Paper(int? level) => new Plane(Width, Height).Map((x, y) => level ?? Math.Floor(Public[3][x, y] / 4));
}
