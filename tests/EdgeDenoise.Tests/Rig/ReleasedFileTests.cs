using EdgeDenoise.Rig.Settings;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Rig;

/// <summary>The files under data/released are as version 1.0.0 read or wrote them.</summary>
public sealed class ReleasedFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Its_sample_rig_file_means_what_it_meant()
    {
        var rig = RigFile.Load(Released("sample-rig.json"));

        Assert.Equal(
            ("rpicam:0", (1296, 972), 5, "auto"), (rig.Input, rig.Source.Size, rig.Source.FrameRate?.Value, $"{rig.Filter}"));
        Assert.Equal(new("/var/lib/edgedenoise/snapshots", 500_000_000, "png"), rig.Snapshots);
        Assert.Equal((8080, null, 0), (rig.Preview!.EndPoint.Port, rig.Record, rig.Streams.Length));
    }

    [Fact]
    public void Its_rig_file_records_the_same_bytes_and_goes_on_from_its_recordings()
    {
        string[] old = [.. Directory.GetFiles(Released("video")).Order(StringComparer.Ordinal)];
        Array.ForEach(old, path => _scratch.Write($"video/{Path.GetFileName(path)}", File.ReadAllBytes(path)));

        Cli.Pipe(
            File.ReadAllBytes(Released("frames.yuv")), "run", _scratch.Write("rig.json", File.ReadAllBytes(Released("rig.json"))))
            .Succeeded();

        string[] now = [.. Directory.GetFiles(_scratch["video"], "edgedenoise-*").Order(StringComparer.Ordinal)];
        Assert.Equal(old.Append(old[0]).Select(File.ReadAllBytes), now.Select(File.ReadAllBytes));
        Assert.Matches(@"/edgedenoise-000003-\d{8}T\d{6}Z-16x8-yuv420p\.y4m$", now[2]);
    }

    [Fact]
    public void Its_recording_opens_whole_and_gives_stats_with_all_of_its_keys()
    {
        string recording = Directory.GetFiles(Released("video"), "*.y4m").Single();

        var now = Json(Cli.Run("denoise", recording, "/dev/null", "-f", "median", "--stats", "-").Succeeded().Output);

        var then = Json(File.ReadAllBytes(Released("stats.json")));
        Assert.All(then.EnumerateObject(), key => Assert.Equal(key.Value.ValueKind, now.GetProperty(key.Name).ValueKind));
        string[] facts = ["version", "filter", "width", "height", "format", "frames", "droppedFrames", "badFrames"];
        Assert.Equal(then.Of(facts), now.Of(facts));
    }

    private static string Released(string name) => TestData.Bundled($"released/{name}");
}
