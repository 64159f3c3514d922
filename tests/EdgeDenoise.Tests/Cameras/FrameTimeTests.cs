using EdgeDenoise.Cameras.Live;
using EdgeDenoise.Cameras.Rpicam;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Tests.Cameras;

/// <summary>The times of a camera that sends none, by a clock that only the camera moves.</summary>
public sealed class FrameTimeTests
{
    [Theory]
    [InlineData(333, 4056 * 3040, 3)]
    [InlineData(100, 4056 * 3040, 10)]
    [InlineData(40, 4056 * 3040, 30)]
    [InlineData(70, 1332 * 990, 30)]
    [InlineData(100, 1332 * 990, 10)]
    [InlineData(2, 4056 * 3040, 30)]
    public void A_mode_that_is_clearly_slower_than_asked_has_its_rate_measured(int interval, long sensorPixels, double rate)
    {
        using var camera = new ScriptedCamera(0, interval);
        using var drain = camera.DrainToTheEnd();

        Assert.Equal(rate, PiCamera.MeasuredRate(drain, new("rpicam:0", new()), sensorPixels).Value);
    }

    [SkippableTheory]
    [InlineData("0 0.1 0.2 0.3", 0, 100, 200, 300)]
    [InlineData("0 0.033 0.067 0.1 0.5 0.533", 0, 45, 60, 101, 500, 520)]
    public void A_recording_plays_at_the_true_speed_and_without_the_jitter(string times, params int[] arrivals)
    {
        Tools.Require("ffmpeg");
        using var scratch = new Scratch();
        using var camera = new ScriptedCamera(arrivals);
        using var source = new DrainedSource(camera.DrainToTheEnd());

        using (var sink = Outputs.Open(scratch["out.mp4"], source.Layout, source.Info))
        {
            for (var frame = new Frame(source.Layout); frame.ReadFrom(source);)
            {
                frame.WriteTo(sink);
            }
        }

        Assert.Equal(times.Split(' ').Select(time => double.Parse(time, provider: null)), Ffprobe.Times(scratch["out.mp4"]));
    }

    /// <summary>It was asked for 30 frames a second, and delivers at these milliseconds.</summary>
    private sealed class ScriptedCamera(params int[] arrivals)
        : FrameSource("camera", Samples.Layout(16, 16, "gray"), new() { FrameRate = new(30, 1) })
    {
        private readonly byte[] _pixels = new byte[16 * 16];
        private readonly Clock _clock = new();
        private int _frames;
        private volatile bool _hasEnded;

        public override bool CanRewind => false;

        public Drain DrainToTheEnd()
        {
            var drain = new Drain(_ => this, CancellationToken.None, clock: _clock);
            Cli.WaitUntil(() => _hasEnded, "every frame is drained");
            return drain;
        }

        public override void Dispose()
        {
        }

        protected override bool StartFrame()
        {
            _hasEnded = _frames == arrivals.Length;
            _clock.Milliseconds = _hasEnded ? _clock.Milliseconds : arrivals[_frames++];
            return !_hasEnded;
        }

        protected override RowBatch FetchRows(int plane, int first, int count) =>
            RowBatch.Within(_pixels, Layout, plane, first, count);
    }

    private sealed class Clock : TimeProvider
    {
        public long Milliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }
}
