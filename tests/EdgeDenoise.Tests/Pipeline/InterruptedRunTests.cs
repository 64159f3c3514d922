using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Tests.Formats;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Pipeline;

public sealed class InterruptedRunTests : IDisposable
{
    // It takes minutes on a megapixel, and no time on a pixel.
    private static readonly string LongChain = string.Join(',', Enumerable.Repeat("myriad:passes=100", 20));

    private static readonly byte[] Noisy = Pgm(64, 48, Noise(64 * 48));
    private static readonly byte[] Once = Pgm(64, 48, Filtered(Layout(64, 48, "gray"), Noise(64 * 48), "mean"));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public void A_folder_run_that_is_stopped_in_place_is_finished_without_filtering_any_twice(string signal)
    {
        string[] names = ["a.pgm", "b.pgm", "d.pgm"];
        Array.ForEach(names, name => _scratch.Write(name, "P2 1 1 255 65"));
        _scratch.Write("c.pgm", Pgm(1000, 1000, Noise(1000 * 1000)));
        using var program = Cli.Start("denoise", _scratch.Folder, _scratch.Folder, "-f", LongChain);
        Cli.WaitUntil(() => IsFiltered("b.pgm") && _scratch.Names.Length == 6, "the third picture is begun");

        program.Signal(signal);

        var stopped = program.Wait();
        if (signal == "TERM")
        {
            stopped.Failed(1, "Stopped after 2 of 4 pictures", "again to finish");
        }

        File.Delete(_scratch["c.pgm"]);
        var written = File.GetLastWriteTimeUtc(_scratch["b.pgm"]);
        Cli.Run("denoise", _scratch.Folder, _scratch.Folder, "-f", "median").Failed(2, "unfinished run");
        Assert.Contains("2 of these 3", Cli.Run("denoise", _scratch.Folder, _scratch.Folder, "-f", LongChain).Succeeded().Error);
        Assert.Equal(written, File.GetLastWriteTimeUtc(_scratch["b.pgm"]));
        Assert.Equal(names, _scratch.Names);
        Assert.True(IsFiltered("d.pgm"));

        bool IsFiltered(string name) => _scratch.Read(name).SequenceEqual(Pgm(1, 1, [65]));
    }

    [Fact]
    public void A_journal_of_version_1_is_read_and_a_picture_replaced_just_before_a_power_cut_counts_as_done()
    {
        _scratch.Write("a.pgm", "P5 1 1 255\nB");
        _scratch.Write("b.pgm", "P5 1 1 255\nA");
        _scratch.Write("c.pgm", "P5 1 1 255\nA");
        _scratch.Write(FolderJournal.Name, """
            edgedenoise-progress 1
            mean
            before 288224d0c57bf908 a.pgm/a.pgm
            before 288224d0c57bf908 b.pgm/b.pgm
            after 288224d0c57bf908 c.pgm/c.pgm
            after 288224d0c57bf908 b.pg
            """);

        using var journal = FolderJournal.Open(_scratch.Folder, "mean");

        Assert.Equal((true, false, true), (journal.IsDone("a.pgm"), journal.IsDone("b.pgm"), journal.IsDone("c.pgm")));
        AssertRefused<UsageException>(() => FolderJournal.Open(_scratch.Folder, "mean"), "Another run");
    }

    [Fact]
    public void After_a_bad_picture_is_replaced_a_rerun_filters_only_that()
    {
        _scratch.Write("a.pgm", Noisy);
        _scratch.Write("b.pgm", Noisy.AsSpan(..100));
        _scratch.Shell("edgedenoise denoise . . -f mean").Failed(1, "1 of 2");

        _scratch.Write("b.pgm", Noisy);
        _scratch.Shell("edgedenoise denoise . . -f mean").Succeeded();

        Assert.Equal([Once, Once], _scratch.Names.Select(_scratch.Read));
    }

    [Fact]
    public void A_rerun_clears_a_killed_runs_temporary_file_and_leaves_a_live_ones()
    {
        using var killed = StartWriting("killed.pgm", temporaryFiles: 1);
        using var live = StartWriting("live.pgm", temporaryFiles: 2);
        killed.Signal("KILL");
        killed.Wait();

        Convert(TestData.Bundled("golden/input.pgm"), _scratch["killed.pgm"]);
        TemporaryFiles.DeleteAbandonedIn(_scratch.Folder);

        live.Finish(Noisy[100..]).Succeeded();
        Assert.Equal(["killed.pgm", "live.pgm"], _scratch.Names);
    }

    [Fact]
    public void A_long_chain_stops_on_a_signal()
    {
        string path = _scratch.Write("in.pgm", Pgm(1000, 1000, Noise(1000 * 1000)));
        using var program = Cli.Start("denoise", path, _scratch["out.pgm"], "-f", LongChain, "--threads", "1");
        Cli.WaitUntil(() => _scratch.Names.Length == 2, "the output is begun");

        program.Signal("TERM");

        program.Wait().Failed(1, "Stopped", "Nothing was written");
        Assert.Equal(["in.pgm"], _scratch.Names);
    }

    [SkippableFact]
    public void The_native_program_says_when_it_is_out_of_memory()
    {
        string program = Tools.NativeX64();
        _scratch.Write("wide.pgm", Pgm(65536, 1, Noise(65536)));
        new Frame(Layout(3000, 2000, "rgb24")).Save(_scratch["sound.png"]);

        Assert.All(
            [70_000, 150_000, 2_000_000],
            limit => Limited(limit, "wide.pgm out.pgm -f auto:passes=100").Failed(1, "out of memory"));
        var results = Enumerable.Range(3, 20).Select(step => Limited(step * 25_000, "sound.png out.png -f median")).ToArray();

        Assert.All(results.Where(result => result.ExitCode != 0), result => result.Failed(1, "out of memory"));
        Assert.Equal((1, 0), (results[0].ExitCode, results[^1].ExitCode));

        RunResult Limited(int kibibytes, string arguments) =>
            _scratch.Shell($"ulimit -v {kibibytes}; '{program}' denoise {arguments}");
    }

    private RunningProgram StartWriting(string name, int temporaryFiles)
    {
        var program = Cli.Start("denoise", "-", _scratch[name], "-f", "copy");
        program.Input.Write(Noisy.AsSpan(..100));
        program.Input.Flush();
        Cli.WaitUntil(() => _scratch.Names.Length == temporaryFiles, "the temporary file exists");
        return program;
    }
}
