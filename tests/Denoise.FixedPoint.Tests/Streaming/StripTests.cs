namespace Denoise.FixedPoint.Tests;

public class StripTests
{
    [Theory]
    [InlineData("auto", 640, 2)]
    [InlineData("video", 640, 2)]
    [InlineData("auto", 1296, 4)]
    [InlineData("video", 1296, 4)]
    public void Common_camera_widths_use_several_of_a_boards_four_cores(string spec, int width, int strips)
    {
        var layout = new FrameLayout(width, 16, PixelFormat.Gray8);

        var plane = new PlanePipeline(layout, 0, Filter.Parse(spec).Steps(layout), 4, LaneWidths.Best, new WorkingMemory(), null);

        Assert.InRange(plane.StripCount, strips, 4);
    }

    [Fact]
    public void Strips_own_each_column_once_and_read_their_whole_reach()
    {
        for (int width = 1; width < 2100; width += 13)
        {
            foreach (int reach in (int[])[0, 1, 33, 86, 200])
            {
                var strips = StripColumns.Divide(width, reach, threads: 8);

                Assert.Equal<int[]>(
                    [0, .. strips.Select(strip => strip.OwnedEnd)], [.. strips.Select(strip => strip.OwnedFirst), width]);
                Assert.All(strips, strip => Assert.True(
                    strip.OwnedFirst < strip.OwnedEnd && strip.First <= Math.Max(0, strip.OwnedFirst - reach)
                    && strip.End >= Math.Min(width, strip.OwnedEnd + reach)));
            }
        }
    }
}
