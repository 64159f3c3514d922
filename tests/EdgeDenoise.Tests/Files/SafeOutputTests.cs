using System.Runtime.Versioning;
using Denoise.FixedPoint;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Files;

[SupportedOSPlatform("linux")]
public sealed class SafeOutputTests : IDisposable
{
    // A frame is more than a batch, so that part of one reaches the file before its end is known.
    private const string Tags = "W640 H480 F25:1 Ip Cmono";
    private static readonly byte[][] Frames = [Noise(640 * 480, seed: 1), Noise(640 * 480, seed: 2), Noise(640 * 480, seed: 3)];
    private static readonly byte[] Video = Y4m(Tags, Frames);
    private static readonly byte[] TwoFrames = Y4m(Tags, Frames[..2]);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_cut_off_pipe_leaves_the_whole_frames_and_no_more()
    {
        Cli.Pipe(Video[..^1000], "denoise", "-", _scratch["out.y4m"], "-f", "copy").Failed(1, "cut off", "frame 3");

        Assert.Equal(TwoFrames, _scratch.Read("out.y4m"));
        Assert.Equal(["out.y4m"], _scratch.Names);
    }

    [Fact]
    public void A_cut_off_file_sends_no_partial_frame_down_a_pipe() =>
        Assert.Equal(
            TwoFrames, Cli.Run("denoise", _scratch.Write("in", Video.AsSpan(..^1000)), "-", "-f", "copy").Failed(1).Output);

    [Fact]
    public void A_file_behind_standard_output_is_cut_back_too()
    {
        Shell("{ printf kept; \"$0\" denoise - - -f copy; } > out", Video[..^1000]).Failed(1, "cut off");

        Assert.Equal([.. Bytes("kept"), .. TwoFrames], _scratch.Read("out"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    [InlineData(300_000)]
    public void An_older_file_survives_a_run_that_produced_nothing(int inputBytes)
    {
        Cli.Pipe(Video[..inputBytes], "denoise", "-", _scratch.Write("out.y4m", "precious")).Failed(1);

        Assert.Equal(Bytes("precious"), _scratch.Read("out.y4m"));
        Assert.Equal(["out.y4m"], _scratch.Names);
    }

    [Fact]
    public void A_file_is_filtered_in_place_through_a_link_and_keeps_its_permissions()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(_scratch.Write("video.y4m", Video), Private);
        File.CreateSymbolicLink(_scratch["link.y4m"], "video.y4m");

        Shell("\"$0\" denoise video.y4m link.y4m -f median").Succeeded();

        Assert.Equal(Y4m(Tags, Frames.Select(frame => Filtered(Layout(640, 480, "gray"), frame))), _scratch.Read("video.y4m"));
        Assert.Equal(Private, File.GetUnixFileMode(_scratch["video.y4m"]));
        Assert.NotNull(new FileInfo(_scratch["link.y4m"]).LinkTarget);
    }

    [Theory]
    [InlineData("\"$0\" denoise video.y4m ./video.y4m")]
    [InlineData("\"$0\" denoise - video.y4m < video.y4m")]
    public void A_run_in_place_that_fails_leaves_its_input_alone(string line)
    {
        _scratch.Write("video.y4m", Video.AsSpan(..^1000));

        Shell(line).Failed(1, "cut off", "left as it was");

        Assert.Equal(Video[..^1000], _scratch.Read("video.y4m"));
        Assert.Equal(["video.y4m"], _scratch.Names);
    }

    [Theory]
    [InlineData("\"$0\" denoise video.y4m video.y4m --frames 1")]
    [InlineData("\"$0\" denoise - video.y4m --frames 1 < video.y4m")]
    [InlineData("\"$0\" corrupt video.y4m video.y4m --noise gaussian --frames 1")]
    public void Part_of_a_video_never_replaces_the_whole(string line)
    {
        _scratch.Write("video.y4m", Video);

        Shell(line).Failed(2, "--frames", "another name");

        Assert.Equal(Video, _scratch.Read("video.y4m"));
    }

    [Theory]
    [InlineData("\"$0\" denoise take2.y4m take%d.y4m -f copy")]
    [InlineData("\"$0\" corrupt take2.y4m take%d.y4m --noise gaussian")]
    public void A_numbered_frame_never_replaces_the_video_that_it_comes_from(string line)
    {
        _scratch.Write("take2.y4m", Video);

        Shell(line).Failed(2, "Replacing take2.y4m would lose all its frames but one");

        Assert.Equal(Video, _scratch.Read("take2.y4m"));
    }

    [Theory]
    [InlineData("png")]
    [InlineData("pgm")]
    public void A_numbered_frame_may_replace_the_one_picture_that_it_comes_from(string type)
    {
        string path = Convert(_scratch.Write("in.pgm", Pgm(16, 8, Noise(128))), _scratch[$"take1.{type}"]);
        byte[] before = File.ReadAllBytes(path);

        Shell($"\"$0\" denoise take1.{type} take%d.{type} -f median").Succeeded();

        Assert.NotEqual(before, File.ReadAllBytes(path));
    }

    [SkippableFact]
    public void A_file_keeps_its_extended_attributes_in_place()
    {
        string path = _scratch.Write("video.y4m", TwoFrames);
        Skip.If(Python("os.setxattr(path, 'user.xdg.tags', b'M31')").ExitCode != 0, "Needs a file system with attributes.");

        Convert(path, path);

        Assert.Equal("M31\n", Python("print(os.getxattr(path, 'user.xdg.tags').decode())").Text);

        RunResult Python(string line) =>
            Cli.RunTool(Tools.Require("python3"), ["-c", $"import os, sys; path = sys.argv[1]; {line}", path]);
    }

    [Fact]
    public void A_full_disk_is_a_clear_error() => Cli.Pipe(Video, "denoise", "-", "/dev/full").Failed(1, "the disk is full");

    [Fact]
    public void A_write_that_fails_in_mid_frame_leaves_the_whole_frames()
    {
        // The limit is in blocks of 512 bytes. It would also stop the runtime's double mapping of code.
        Shell("ulimit -f 1500; DOTNET_EnableWriteXorExecute=0 \"$0\" denoise - out.y4m -f copy", Video).Failed(1, "too large");

        Assert.Equal(TwoFrames, _scratch.Read("out.y4m"));
    }

    [Fact]
    public void A_missing_folder_is_named() =>
        Cli.Pipe(Video, "denoise", "-", _scratch["no/out.y4m"]).Failed(1, "folder does not exist");

    [Fact]
    public void A_named_pipe_is_written_and_not_replaced()
    {
        _scratch.Write("in", Video);

        var result = Shell("mkfifo pipe; cat pipe & \"$0\" denoise in pipe -f copy && wait && test -p pipe");

        Assert.Equal(Video, result.Succeeded().Output);
    }

    [Fact]
    public void A_closed_pipe_ends_an_endless_run_quietly()
    {
        var result = Shell("{ \"$0\" denoise /dev/zero - --size 64x64 --format gray; echo \"exit $?\" >&2; } | head -c 9");

        Assert.Equal(("YUV4MPEG2", "exit 0\n"), (result.Text, result.Error));
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_lets_the_frame_finish(string signal)
    {
        using var program = StartAndSend(TwoFrames.Length - 1000);

        program.Signal(signal);

        // Frames keep coming, as from a camera, until the program has had enough.
        byte[] next = [.. Bytes("FRAME\n"), .. Frames[1]];
        Assert.Throws<IOException>(() =>
        {
            program.Input.Write(TwoFrames.AsSpan(^1000..));
            Cli.WaitUntil(() => { program.Input.Write(next); return false; }, "the program stops reading");
        });
        Assert.Empty(program.Wait().Succeeded().Error);
        byte[] output = _scratch.Read("out.y4m");
        Assert.Equal(TwoFrames, output[..TwoFrames.Length]);
        Assert.Equal(0, (output.Length - TwoFrames.Length) % next.Length);
    }

    [Fact]
    public void After_a_signal_a_frame_that_cannot_finish_is_dropped_quietly()
    {
        using var program = StartAndSend(Video.Length - 1000);

        program.Signal("TERM");

        Assert.Empty(program.Wait().Succeeded().Error);
        Assert.Equal(TwoFrames, _scratch.Read("out.y4m"));
    }

    // Within the test, because nothing outside the program can tell when it has heard a signal.
    [Fact]
    public async Task A_writer_that_ends_in_mid_frame_after_a_signal_is_no_error()
    {
        using var stop = new CancellationTokenSource();
        Shell("mkfifo pipe").Succeeded();
        var run = new FilterRun(Filter.Parse("copy"), new(), new RunStats("pipe", "out.y4m", "copy"));
        var running = Task.Factory.StartNew(
            () => run.Stream(_scratch["pipe"], _scratch["out.y4m"], stop.Token), TaskCreationOptions.LongRunning);

        using (var pipe = new FileStream(_scratch["pipe"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0))
        {
            Send(pipe, Video.Length - 1000);
            await stop.CancelAsync();
        }

        await Assert.ThrowsAsync<OperationCanceledException>(() => running.WaitAsync(RunningProgram.Patience));
        Assert.Equal(TwoFrames, _scratch.Read("out.y4m"));
    }

    private RunningProgram StartAndSend(int bytes)
    {
        // A test runner that was started in the background would hand down an ignored SIGINT.
        var program = new RunningProgram(
            "env", ["--default-signal=INT", Cli.Program, "denoise", "-", _scratch["out.y4m"], "-f", "copy"]);
        Send(program.Input, bytes);
        return program;
    }

    /// <summary>Returns once the reader is in the middle of the last frame sent.</summary>
    private void Send(Stream pipe, int bytes)
    {
        pipe.Write(Video.AsSpan(0, bytes));
        Cli.WaitUntil(
            () => new FileInfo(_scratch["out.y4m"]) is { Exists: true } file && file.Length > bytes - 200_000, "rows arrive");
    }

    private RunResult Shell(string line, byte[]? input = null) =>
        Cli.RunTool("/bin/sh", ["-c", $"cd \"$1\" || exit; {line}", Cli.Program, _scratch.Folder], input);
}
