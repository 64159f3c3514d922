using EdgeDenoise.Linux;
using Xunit.Abstractions;

namespace EdgeDenoise.Tests.Rig;

public sealed class SoakTests(ITestOutputHelper output)
{
    private const int Width = 96, Height = 64, WarmUp = 20_000, Frames = 100_000, FramesPerWrite = 100;

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_hundred_thousand_recorded_frames_leave_memory_and_descriptors_flat(bool native)
    {
        // This budget makes a new segment every 800 frames.
        var growth = Soak(native ? Tools.NativeX64() : Cli.Program, """ "record": { "folder": "video", "budgetMB": 40 } """);

        Assert.Equal(0, growth["frame_thread_allocated_bytes_total"]);
        Assert.InRange(growth["resident_memory_bytes"], double.MinValue, 2 << 20);
    }

    [Fact]
    public void No_other_thread_allocates_by_the_frame_either()
    {
        var growth = Soak(Cli.Program, sinks: "");

        // The scrapes themselves allocate. One object a frame, on any thread, would be 24 bytes.
        Assert.InRange(growth["allocated_bytes_total"] / Frames, 0, 8);
    }

    /// <summary>By how much each metric grows over the frames that follow the warm-up. The open files must not grow.</summary>
    private Dictionary<string, double> Soak(string program, string sinks)
    {
        using var scratch = new Scratch();
        byte[] frames = new byte[FramesPerWrite * Width * Height];
        new Random(1).NextBytes(frames);

        // The JIT compiles once and for all, so that its own memory is not taken for a leak.
        using var rig = new RigProcess(
            scratch,
            $$"""{{RigProcess.Piped(Width, Height)}}, "filters": "median,wiener", "threads": 2, "sinks": { {{sinks}} }""",
            new() { ["DOTNET_TieredCompilation"] = "0" },
            program);

        // The first scrape finds no frame to measure. The second round brings the noise estimator in.
        RunUntil(WarmUp / 2, WarmUp / 2);
        var (before, after) = (RunUntil(WarmUp, WarmUp / 2), RunUntil(WarmUp + Frames, Frames));
        Cli.WaitUntil(() => (after["descriptors"] = Descriptors()) <= before["descriptors"], "no more files are open");

        rig.Program.Finish().Succeeded();
        string[] names = [.. after.Keys.Intersect(before.Keys)];
        output.WriteLine(string.Join('\n', names.Select(name => $"{name}: {before[name]} to {after[name]}")));
        return names.ToDictionary(name => name, name => after[name] - before[name]);

        int Descriptors() => Directory.GetFileSystemEntries($"/proc/{rig.Program.Id}/fd").Length;

        Dictionary<string, double> RunUntil(int total, int count)
        {
            for (int sent = 0; sent < count; sent += FramesPerWrite)
            {
                rig.Send(frames);
            }

            // A scrape allocates, so there must be no more of them on a slow machine than on a quick one.
            using var pipe = Posix.Open($"/proc/{rig.Program.Id}/fd/0", Posix.ReadOnly)!;
            Cli.WaitUntil(() => !Posix.WaitToRead((int)pipe.DangerousGetHandle(), 0), "every frame is read");
            Cli.WaitUntil(() => rig.Metrics()["frames_total"] == total, "every frame is through");
            rig.Metrics();

            // The fewest of several looks, since a scrape's socket or the last segment may still be closing.
            int descriptors = Enumerable.Range(0, 20).Min(_ =>
            {
                Thread.Sleep(50);
                return Descriptors();
            });
            return new(rig.Metrics()) { ["descriptors"] = descriptors };
        }
    }
}
