using System.Diagnostics;

namespace Denoise.FixedPoint.Tests;

public class SharingTrialsTests
{
    private const int Height = 1000, Run = 4000;

    [Theory]
    [InlineData(200, 80, false)]
    [InlineData(50, 80, true)]
    public void Nearly_every_frame_goes_the_quicker_way(int sharedMicroseconds, int aloneMicroseconds, bool shares)
    {
        int shared = CountShared(new SharingTrials(Height), sharedMicroseconds, aloneMicroseconds);

        Assert.InRange(shares ? shared : Run - shared, 0.98 * Run, Run);
    }

    [Fact]
    public void Sharing_comes_back_once_it_pays_again()
    {
        var trials = new SharingTrials(Height);
        CountShared(trials, 200, 80);

        Assert.InRange(CountShared(trials, 50, 80), 0.85 * Run, Run);
    }

    [Fact]
    public void A_slow_filter_is_never_tried_on_one_thread() =>
        Assert.Equal(Run, CountShared(new SharingTrials(Height), 10_000, 20_000));

    [Theory]
    [InlineData("median")]
    [InlineData("adaptive-sigma")]
    [InlineData("wiener")]
    public void Changing_over_changes_no_byte(string spec)
    {
        var layout = new FrameLayout(300, 40, PixelFormat.Gray8);
        using Denoiser one = new(layout, Filter.Parse(spec)), two = new(layout, Filter.Parse(spec), new() { Threads = 2 });
        byte[] expected = new byte[layout.FrameBytes];
        for (int seed = 0; seed < 60; seed++)
        {
            byte[] frame = Frames.Make(layout, Pattern.Grain, seed);
            one.Process(frame, expected);
            two.Process(frame, frame);
            Assert.Equal(expected, frame);
        }
    }

    private static int CountShared(SharingTrials trials, int sharedMicroseconds, int aloneMicroseconds)
    {
        int shared = 0;
        for (int frame = 0; frame < Run; frame++)
        {
            shared += trials.Shares ? 1 : 0;
            trials.EndFrame((trials.Shares ? sharedMicroseconds : aloneMicroseconds) * Stopwatch.Frequency / 1_000_000);
        }

        return shared;
    }
}
