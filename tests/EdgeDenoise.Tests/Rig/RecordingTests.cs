using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Rig.Recording;

namespace EdgeDenoise.Tests.Rig;

public sealed class RecordingTests : IDisposable
{
    private const int Side = 100, FrameBytes = Side * Side;
    private const string Recording = """ "filters": "copy", "sinks": { "record": { "folder": "video", "budgetMB": 1 } } """;

    private static readonly FrameLayout Gray = new(Side, Side, PixelFormat.Gray8);

    private readonly Scratch _scratch = new();

    private string[] Segments => [.. Directory.GetFiles(_scratch["video"], "edgedenoise-*").Order(StringComparer.Ordinal)];

    [Fact]
    public void The_budget_is_never_passed_and_the_newest_frames_are_all_there()
    {
        const int Budget = 400_000, Frames = 200;
        using var folder = new BudgetFolder(_scratch["video"], Budget, Segment.Endings);
        using (var sink = new SegmentSink(folder, TimeSpan.FromHours(1), Gray, new StreamInfo()))
        {
            for (int number = 0; number < Frames; number++)
            {
                new Frame(Gray, Flat(number)).WriteTo(sink);
                Assert.InRange(Segments.Sum(path => new FileInfo(path).Length), FrameBytes, Budget);
            }
        }

        int[] kept = [.. Segments.SelectMany(Levels)];
        Assert.Equal(Enumerable.Range(Frames - kept.Length, kept.Length), kept);
        Assert.InRange(kept.Length * FrameBytes, Budget * 3 / 4, Budget);
    }

    [Fact]
    public void Only_its_own_files_are_deleted_and_by_number_whatever_the_clock_said()
    {
        string[] foreign =
        [
            "holiday.y4m",
            "edgedenoise-000001.y4m",
            "edgedenoise-1-20260101T000000Z-100x100-gray.y4m",
            "edgedenoise-000001-20260101T000000Z-100x100-gray-keep.y4m",
            "edgedenoise-000001-20260101T000000Z-100x100-gray.y4m.bak",
            "edgedenoise-000001-20260101T000000Z-100x100-gray-before.png",
            "kept/edgedenoise-000001-20260101T000000Z-100x100-gray.y4m",
        ];
        Array.ForEach(foreign, name => _scratch.Write(name, new byte[5000]));
        var link = File.CreateSymbolicLink(_scratch["edgedenoise-000002-20260101T000000Z-100x100-gray.y4m"], "holiday.y4m");
        string older = _scratch.Write("edgedenoise-999999-20260101T000000Z-100x100-gray.y4m", new byte[600]);
        string newer = _scratch.Write("edgedenoise-1000000-19700101T000000Z-100x100-SRGGB10_CSI2P.raw", new byte[600]);
        using var folder = new BudgetFolder(_scratch.Folder, 1500, Segment.Endings);

        string stem = folder.MakeRoom(Gray, leastBytes: 600).Stem;

        Assert.Equal((false, true), (File.Exists(older), File.Exists(newer)));
        Assert.All([.. foreign, link.Name], name => Assert.True(File.Exists(_scratch[name]), name));
        Assert.StartsWith(_scratch["edgedenoise-1000001-"], stem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1_000_000, 9_000_000)]
    [InlineData(500_000_000, 5_000_000)]
    public void On_a_small_disk_video_leaves_the_snapshots_their_budget_or_half(long snapshotBudget, long videoRoom)
    {
        using var stills = new BudgetFolder(_scratch["stills"], snapshotBudget, ".png");
        using var video = new BudgetFolder(
            _scratch["video"], 2_000_000_000, Segment.Endings)
        { FreeBytes = _ => 74_000_000, YieldsTo = stills };

        Assert.Equal(videoRoom, video.MakeRoom(new(8, 8, Denoise.FixedPoint.PixelFormat.Gray8), leastBytes: 64, share: 1).Bytes);
    }

    [Fact]
    public void A_budget_too_small_for_one_frame_is_refused_and_deletes_nothing()
    {
        string old = _scratch.Write("edgedenoise-000001-20260101T000000Z-100x100-gray.y4m", new byte[600]);
        using var folder = new BudgetFolder(_scratch.Folder, 1_000_000, Segment.Endings);
        using var sink = new SegmentSink(folder, TimeSpan.FromHours(1), new(2000, 1000, PixelFormat.Gray8), new StreamInfo());

        Assert.Contains("Raise budgetMB to 3", Assert.Throws<OutputException>(sink.BeginFrame).Message, StringComparison.Ordinal);
        Assert.True(File.Exists(old));
    }

    [Theory]
    [InlineData("gray", ".y4m")]
    [InlineData("yuyv422", ".y4m")]
    [InlineData("R10_CSI2P", ".y4m")]
    [InlineData("SBGGR10_CSI2P", ".raw")]
    [InlineData("rgb24", ".raw")]
    public void A_segment_ends_with_its_time_and_repair_cuts_only_a_partial_frame(string format, string extension)
    {
        var frame = new Frame(new FrameLayout(Side, Side, PixelFormat.Parse(format)));
        using var folder = new BudgetFolder(_scratch["video"], 10_000_000, Segment.Endings);
        using (var sink = new SegmentSink(folder, TimeSpan.Zero, frame.Layout, new StreamInfo()))
        {
            Enumerable.Range(0, 3).ToList().ForEach(_ => frame.WriteTo(sink));
        }

        byte[] whole = File.ReadAllBytes(Segments[0]);
        File.AppendAllBytes(Segments[1], new byte[777]);
        File.WriteAllBytes(Segments[2], whole[..^1]);

        folder.Files().ForEach(Segment.Repair);

        Assert.Equal([whole, whole], Segments.Select(File.ReadAllBytes));
        Assert.EndsWith($"-100x100-{format}{extension}", Segments[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_kill_in_mid_frame_leaves_every_whole_frame_and_the_next_start_goes_on()
    {
        // Large enough that some of its rows reach the file before the rest have come.
        const int Width = 1000, Height = 400, Bytes = Width * Height;
        string settings = $"{RigProcess.Piped(Width, Height)}, {Recording.Replace(": 1 ", ": 100 ", StringComparison.Ordinal)}";
        using (var rig = new RigProcess(_scratch, settings))
        {
            rig.Send([.. Flat(1, Bytes), .. Flat(2, Bytes), .. Flat(3, Bytes - Width)]);
            Cli.WaitUntil(
                () => Segments is [var open] && new FileInfo(open).Length > 2.2 * Bytes, "the third frame is part written");
            rig.Program.Signal("KILL");
            rig.Program.Wait();
        }

        Cli.Run("denoise", Segments[0], _scratch["saved.y4m"], "-f", "copy").Failed(1);
        Assert.Equal([1, 2], Levels(_scratch["saved.y4m"]));

        using var next = new RigProcess(_scratch, settings);
        next.Program.Finish(Flat(4, Bytes)).Succeeded();
        Assert.Equal([[1, 2], [4]], Segments.Select(Levels));
    }

    [Fact]
    public void SIGTERM_stops_cleanly_and_a_second_rig_may_not_share_the_folder()
    {
        using var rig = new RigProcess(_scratch, $"{RigProcess.Piped(Side, Side)}, {Recording}");
        rig.Send([.. Flat(1), .. Flat(2)]);
        Cli.WaitUntil(() => rig.Metrics()["frames_total"] == 2, "both frames are through");
        Cli.Run("run", _scratch["rig.json"]).Failed(1, "Another edgedenoise is writing to");

        rig.Program.Signal("TERM");

        Assert.Contains("stopped after 2 frames", rig.Program.Wait().Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal([1, 2], Segments.SelectMany(Levels));
    }

    [Theory]
    [InlineData("png")]
    [InlineData("pnm")]
    public void SIGUSR1_saves_one_frame_before_and_after_filtering(string type)
    {
        byte[] speck = Flat(50);
        speck[(Side * 10) + 10] = 255;
        using var rig = new RigProcess(_scratch, $$"""
            {{RigProcess.Piped(Side, Side)}}, "filters": "median",
            "sinks": { "snapshots": { "folder": "video", "budgetMB": 1, "type": "{{type}}" } }
            """);

        rig.Program.Signal("USR1");
        Cli.WaitUntil(
            () =>
            {
                rig.Send(speck);
                return rig.Program.Error.Contains("saved", StringComparison.Ordinal);
            },
            "the pair is saved");

        Assert.Equal([Flat(50), speck], Segments.Select(path => Inputs.FirstFrame(path).Bytes));
        Assert.EndsWith($"-100x100-gray-after.{type}", Segments[0], StringComparison.Ordinal);
    }

    public void Dispose() => _scratch.Dispose();

    private static byte[] Flat(int level, int bytes = FrameBytes) => [.. Enumerable.Repeat((byte)level, bytes)];

    private static List<int> Levels(string segment)
    {
        using var source = Inputs.Open(segment, new SourceSettings());
        List<int> levels = [];
        for (var frame = new Frame(source.Layout); frame.ReadFrom(source);)
        {
            levels.Add(Assert.Single(frame.Bytes.Distinct()));
        }

        return levels;
    }
}
