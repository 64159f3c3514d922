namespace Denoise.FixedPoint.Tests;

public class DenoiserTests
{
    private static readonly FrameLayout Layout = new(40, 30, PixelFormat.Gray8);
    private static readonly byte[] Noisy = Frames.Make(Layout, Pattern.Grain);

    [Theory]
    [InlineData("copy", "gray", 0)]
    [InlineData("median", "gray", 1)]
    [InlineData("median:passes=3,mean-wiener:sigma=5", "rgba", 5)]
    [InlineData("median", "SRGGB10_CSI2P", 2)]
    public void Rows_come_out_the_stated_number_of_rows_later(string spec, string format, int lag)
    {
        var layout = new FrameLayout(16, 12, PixelFormat.Parse(format));
        using var denoiser = new Denoiser(layout, Filter.Parse(spec));
        byte[] row = new byte[layout.Stride], output = new byte[(lag + 1) * layout.Stride];
        int[] written = [.. Enumerable.Range(0, 12).Select(_ => denoiser.PushRows(row, row.Length, 1, output, row.Length))];
        Assert.Equal((lag, lag), (denoiser.Lag, denoiser.MaxLag));
        Assert.Equal([.. Enumerable.Repeat(0, lag), .. Enumerable.Repeat(1, 11 - lag), lag + 1], written);
    }

    [Fact]
    public void A_first_frame_that_was_not_surveyed_is_estimated_from_its_top_rows()
    {
        using var denoiser = new Denoiser(Layout, Filter.Wiener(), new() { LookAheadRows = 10 });
        using var top = new Denoiser(new FrameLayout(40, 10, PixelFormat.Gray8), Filter.Wiener());
        byte[] expected = new byte[400];
        top.Process(Noisy, expected);
        Assert.Equal(9, denoiser.MaxLag);
        Assert.Equal(expected[..360], Frames.Push(denoiser, Noisy, () => 1)[..360]);
    }

    [Fact]
    public void A_look_ahead_as_tall_as_the_frame_equals_a_survey()
    {
        var layout = new FrameLayout(40, 30, PixelFormat.Yuv420);
        byte[] frame = Frames.Make(layout, Pattern.Grain);
        using var denoiser = new Denoiser(layout, Filter.Parse("wiener,soft-sigma"));
        Assert.Equal(Frames.Whole(layout, Filter.Parse("wiener,soft-sigma"), frame), Frames.Push(denoiser, frame, () => 7));
    }

    [Fact]
    public void Estimates_come_from_the_frame_before_until_a_reset()
    {
        using var denoiser = new Denoiser(Layout, Filter.Wiener());
        byte[] output = new byte[Noisy.Length];
        denoiser.Process(Frames.Make(Layout, Pattern.Constant), output);
        denoiser.Process(Noisy, output);
        Assert.Equal(Noisy, output);

        denoiser.Process(Frames.Make(Layout, Pattern.Constant), output);
        denoiser.Reset();
        denoiser.Process(Noisy, output);
        Assert.Equal(Frames.Whole(Layout, Filter.Wiener(), Noisy), output);
        Assert.NotEqual(Noisy, output);
    }

    [Fact]
    public void An_abandoned_frame_leaves_no_trace_after_a_restart()
    {
        using var denoiser = new Denoiser(Layout, Filter.AdaptiveSigma());
        byte[] output = new byte[Noisy.Length];
        denoiser.PushRows(Frames.Make(Layout, Pattern.Extremes), 40, 7, output, 40);
        Assert.Throws<InvalidOperationException>(() => denoiser.Process(Noisy, output));
        Assert.Throws<InvalidOperationException>(() => denoiser.SurveyRows(Noisy, 40, 1));
        denoiser.Restart();
        denoiser.Process(Noisy, output);
        Assert.Equal(Frames.Whole(Layout, Filter.AdaptiveSigma(), Noisy), output);
    }

    [Fact]
    public void Spans_that_are_short_or_overlap_are_refused_before_any_row_is_taken()
    {
        using var denoiser = new Denoiser(Layout, Filter.Median());
        byte[] memory = new byte[3 * Noisy.Length];
        Assert.Throws<ArgumentException>(() => denoiser.Process(Noisy.AsSpan(1), memory));
        Assert.Throws<ArgumentException>(() => denoiser.Process(Noisy, memory.AsSpan(0, Noisy.Length - 1)));
        Assert.Throws<ArgumentException>(() => denoiser.Process(memory, memory.AsSpan(1)));
        Assert.Throws<ArgumentException>(() => denoiser.PushRows(Noisy.AsSpan(0, 79), 40, 2, memory, 40));
        Assert.Throws<ArgumentException>(() => denoiser.PushRows(Noisy, 40, 3, memory.AsSpan(0, 79), 40));
        Assert.Throws<ArgumentException>(() => denoiser.PushRows(memory, 40, 3, memory, 40));
        Assert.Throws<ArgumentOutOfRangeException>(() => denoiser.PushRows(Noisy, 39, 1, memory, 40));
        Assert.Throws<ArgumentOutOfRangeException>(() => denoiser.PushRows(Noisy, 40, 1, memory, 39));
        Assert.Throws<ArgumentOutOfRangeException>(() => denoiser.PushRows(memory, 40, 31, Noisy, 40));
        Assert.Equal(Frames.Whole(Layout, Filter.Median(), Noisy), Frames.Push(denoiser, Noisy, () => 4));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(DenoiserOptions.MaxThreads + 1, 1)]
    [InlineData(1, 0)]
    public void Options_out_of_range_are_refused(int threads, int lookAhead) => Assert.Throws<ArgumentOutOfRangeException>(
        () => new Denoiser(Layout, Filter.Median(), new() { Threads = threads, LookAheadRows = lookAhead }));

    [Fact]
    public void A_disposed_denoiser_says_so()
    {
        var denoiser = new Denoiser(Layout, Filter.Median());
        denoiser.Dispose();
        denoiser.Dispose();
        Assert.Throws<ObjectDisposedException>(() => denoiser.Process(Noisy, new byte[Noisy.Length]));
    }
}
