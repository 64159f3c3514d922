using Xunit.Abstractions;

namespace EdgeDenoise.Tests.Rig;

public sealed class SoakTests(ITestOutputHelper output)
{
    private const int Width = 96, Height = 64, WarmUp = 20_000, Frames = 100_000, FramesPerWrite = 100;

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_hundred_thousand_frames_leave_memory_and_descriptors_flat(bool native)
    {
        string program = native ? Tools.NativeX64() : Cli.Program;
        using var scratch = new Scratch();
        byte[] frames = new byte[FramesPerWrite * Width * Height];
        new Random(1).NextBytes(frames);

        // The budget makes a new segment every 800 frames. The JIT compiles at once, so that its memory is not taken for a leak.
        using var rig = new RigProcess(
            scratch,
            $$"""
            {{RigProcess.Piped(Width, Height)}}, "filters": "median,wiener", "threads": 2,
            "sinks": { "record": { "folder": "video", "budgetMB": 40 } }
            """,
            new() { ["DOTNET_TieredCompilation"] = "0" },
            program);

        var (before, after) = (RunUntil(WarmUp, WarmUp), RunUntil(WarmUp + Frames, Frames));

        double Growth(string name) => after[name] - before[name];
        output.WriteLine(string.Join('\n', after.Keys.Intersect(before.Keys).Select(name => $"{name}: {before[name]} to {after[name]}")));
        Assert.Equal(0, Growth("frame_thread_allocated_bytes_total"));
        Assert.InRange(Growth("resident_memory_bytes"), double.MinValue, 2 << 20);
        Assert.Equal(0, Growth("descriptors"));
        Assert.InRange(Directory.GetFiles(scratch["video"]).Sum(path => new FileInfo(path).Length), 30_000_000, 40_000_000);
        rig.Program.Finish().Succeeded();

        Dictionary<string, double> RunUntil(int total, int count)
        {
            for (int sent = 0; sent < count; sent += FramesPerWrite)
            {
                rig.Send(frames);
            }

            Dictionary<string, double> metrics = [];
            Cli.WaitUntil(() => (metrics = rig.Metrics())["frames_total"] == total, "every frame is through");

            // The fewest of several looks, since a scrape's socket or the last segment may still be closing.
            metrics["descriptors"] = Enumerable.Range(0, 20).Min(_ =>
            {
                Thread.Sleep(50);
                return Directory.GetFileSystemEntries($"/proc/{rig.Program.Id}/fd").Length;
            });
            return metrics;
        }
    }
}
