using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Tests.Cameras;
using EdgeDenoise.Tests.Rig;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Pipeline;

public sealed class DefaultFilterTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("F25:1", 3, "video")]
    [InlineData("F1:1", 3, "video")]
    [InlineData("F1:2", 3, "auto")]
    [InlineData("F25:1", 1, "auto")]
    public void Video_gets_video_unless_it_is_one_frame_or_of_long_exposures(string rate, int frames, string filter)
    {
        string input = _scratch.Write("in.y4m", Y4m($"W16 H16 {rate} Cmono", Enumerable.Repeat(Noise(256), frames)));

        Assert.Equal(filter, FilterOf(Cli.Run("denoise", input, "/dev/null", "--stats", "-")));
    }

    [Fact]
    public void Stills_and_folders_keep_auto()
    {
        string still = _scratch.Write("in/a.pgm", Pgm(16, 16, Noise(256)));
        _scratch.Write("in/b.y4m", Y4m("W16 H16 Cmono", Noise(256), Noise(256)));

        Assert.Equal("auto", FilterOf(Cli.Run("denoise", still, "/dev/null", "--stats", "-")));
        Assert.Equal("auto", FilterOf(Cli.Run("denoise", _scratch["in"], _scratch["out"], "--stats", "-")));
    }

    [SkippableTheory]
    [InlineData("\"fps\": 10", "video")]
    [InlineData("\"shutter\": \"1.1s\", \"gain\": 1, \"raw\": true", "auto")]
    public async Task A_rig_file_that_names_no_filter_goes_by_its_exposure(string keys, string filter)
    {
        var camera = new StandInCamera(_scratch, modes: "100:40:10:60");
        using var rig = new RigProcess(
            _scratch, $$""" "source": { "input": "rpicam:0", "size": "100x40", {{keys}} } """, camera.Variables);
        Cli.WaitUntil(() => rig.Metrics()["frames_total"] > 0, "a frame has come");

        var status = Json(await rig.Web.GetByteArrayAsync("status"));

        Assert.StartsWith($"{filter}:", status.GetProperty("filters").GetString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("nothing", true)]
    [InlineData("short gap", true)]
    [InlineData("long gap", false)]
    [InlineData("bypass", false)]
    [InlineData("broken frame", false)]
    public void No_trace_of_an_older_scene_outlasts_an_interruption(string interruption, bool remembers)
    {
        using var camera = new NoisyCamera();
        using var pump = new FramePump(camera, Filter.Video(), threads: 1);
        using var sink = new Brightness(camera.Layout);
        Enumerable.Range(0, 20).ToList().ForEach(_ => pump.TryPumpFrame(sink));

        (pump.Bypass, sink.Fails) = (interruption == "bypass", interruption == "broken frame");
        Assert.Equal(sink.Fails, Record.Exception(() => pump.TryPumpFrame(sink)) is OutputException);

        camera.Info.Clock!.Time += TimeSpan.FromSeconds(interruption switch { "long gap" => 2, "short gap" => 0.1, _ => 0 });

        // A change this far below the noise is no motion, so only a fresh start shows all of it.
        (pump.Bypass, sink.Fails, camera.Shade) = (false, false, 102);
        pump.TryPumpFrame(sink);
        Assert.InRange(sink.Mean, remembers ? 99.5 : 101.5, remembers ? 101.5 : 102.5);
    }

    private static string FilterOf(RunResult run) =>
        Json(run.Succeeded().Output).GetProperty("filter").GetString()!.Split(':')[0];

    private sealed class NoisyCamera()
        : FrameSource("camera", Samples.Layout(256, 128, "gray"), new() { IsLive = true, Clock = new() })
    {
        private readonly Random _random = new(1);
        private byte[] _frame = [];

        public int Shade { get; set; } = 100;

        public override bool CanRewind => true;

        public override void Dispose()
        {
        }

        protected override bool StartFrame()
        {
            _frame =
                [.. Enumerable.Range(0, 256 * 128).Select(_ => (byte)(Shade + _random.Next(-25, 26) + _random.Next(-25, 26)))];
            Info.Clock!.Time += TimeSpan.FromSeconds(1 / 30.0);
            return true;
        }

        protected override RowBatch FetchRows(int plane, int first, int count) =>
            RowBatch.Within(_frame, Layout, plane, first, count);
    }

    private sealed class Brightness(FrameLayout layout) : FrameSink(layout)
    {
        private readonly Frame _frame = new(layout);

        public bool Fails { get; set; }

        public double Mean => _frame.Bytes.Average(sample => sample);

        public override void BeginFrame()
        {
        }

        public override void WriteRows(in RowBatch rows) => _frame.Store(Fails ? throw new OutputException("Full.") : rows);

        public override void EndFrame()
        {
        }

        public override void Complete()
        {
        }

        public override void Dispose()
        {
        }
    }
}
