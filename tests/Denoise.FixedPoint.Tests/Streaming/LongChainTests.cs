namespace Denoise.FixedPoint.Tests;

public class LongChainTests
{
    [Theory]
    [InlineData("gray", false, 1, "auto", 7)]
    [InlineData("yuv420p", true, 1, "auto", 7)]
    [InlineData("SRGGB12_CSI2P", false, 1, "auto", 7)]
    [InlineData("rgb24", false, 2, "wiener,median", 18)]
    public void A_long_chain_equals_its_links_in_turn(string format, bool interlaced, int threads, string link, int count)
    {
        var layout = new FrameLayout(threads == 1 ? 80 : 640, 40, PixelFormat.Parse(format)) { Interlaced = interlaced };
        byte[] noisy = Frames.Make(layout, Pattern.GrainAndImpulses), other = Frames.Make(layout, Pattern.Uniform);
        byte[] actual = new byte[noisy.Length];
        using var denoiser = new Denoiser(layout, Filter.Parse(link).Repeat(count), new() { Threads = threads });

        // Nothing of an earlier picture may be left in the rows that the surveys hold.
        denoiser.Process(other, actual);
        denoiser.Reset();
        denoiser.Process(noisy, actual);

        byte[] expected =
            Enumerable.Range(0, count).Aggregate(noisy, (frame, _) => Frames.Whole(layout, Filter.Parse(link), frame));
        Assert.Equal(expected, actual);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(100)]
    public void The_first_frame_passes_each_step_three_times_however_long_the_chain(int length)
    {
        const int Height = 30;
        var layout = new FrameLayout(32, Height, PixelFormat.Gray8);
        var counter = new RowCounter();
        var wiener = Filter.Wiener().Steps(layout).Single();
        var counted = new FilterDefinition("counted", "", [], (_, _) => [strip => new ProbedStage(counter, wiener(strip))]);

        Frames.Whole(layout, new Filter(new Settings(counted, [])).Repeat(length), Frames.Make(layout, Pattern.Uniform));

        // Once for its own survey, once for the next step's, and once to filter. No step follows the last.
        Assert.Equal(((3 * length) - 1) * Height, counter.Rows);
    }

    [Fact]
    public void A_long_chain_stops_in_mid_frame_on_request()
    {
        var layout = new FrameLayout(32, 30, PixelFormat.Gray8);
        using var stop = new CancellationTokenSource();
        using var denoiser = new Denoiser(layout, Filter.Median().Repeat(20).StoppedBy(stop.Token));
        byte[] frame = new byte[layout.FrameBytes];
        denoiser.Process(frame, frame);

        stop.Cancel();

        Assert.Throws<OperationCanceledException>(() => denoiser.Process(frame, frame));
    }

    private sealed class RowCounter() : Probe(reach: 0)
    {
        public int Rows { get; private set; }

        public override void Observe(Rows rows, int count, int firstRow) => Rows += count;
    }
}
