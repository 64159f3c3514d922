using System.Runtime.Versioning;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Frames;
using EdgeDenoise.Tests.Cameras;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats.Encoded;

[SupportedOSPlatform("linux")]
public sealed class EncoderFaultTests : IDisposable
{
    private static readonly byte[] Video = Y4m("W96 H64 F25:1 Cmono", Enumerable.Range(0, 100).Select(seed => Noise(6144, seed)));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("out.mp4")]
    [InlineData("out.mkv")]
    [InlineData("out.h264")]
    public void A_kill_leaves_a_file_that_plays_and_no_encoder(string name)
    {
        Tools.Require("setpriv");
        var camera = new StandInCamera(_scratch);
        var ffmpeg = new FfmpegWrapper(_scratch, variables: camera.Variables);
        using var program = camera.Start(name, "--size", "128x64", "-f", "copy");
        Cli.WaitUntil(() => File.Exists(_scratch[name]), "the recording has begun");

        program.Signal("KILL");

        Cli.WaitUntil(() => !ffmpeg.EncoderIsRunning && !camera.IsRunning, "both children are gone");
        Assert.InRange(Ffprobe.Frames(_scratch[name]), 1, int.MaxValue);
    }

    [SkippableTheory]
    [InlineData("KILL", "ended too early, with exit code 137")]
    [InlineData("STOP", "stalled: it took no frame for 10 s")]
    public void An_encoder_that_dies_or_stalls_gives_an_error_with_its_last_lines(string signal, string message)
    {
        var camera = new StandInCamera(_scratch);
        var ffmpeg = new FfmpegWrapper(_scratch, "echo '[libx264 @ 0x1] [error] feeling faint' >&2", camera.Variables);
        using var program = camera.Start("out.mp4", "--size", "320x240", "-f", "copy");
        Cli.WaitUntil(() => File.Exists(_scratch["out.mp4"]), "the recording has begun");

        ffmpeg.SignalEncoder(signal);

        program.Wait().Failed(1, "Cannot write", message, "\n  feeling faint");
        Assert.False(ffmpeg.EncoderIsRunning);
        Assert.NotEmpty(Ffprobe.Decode(_scratch["out.mp4"], "scale=2:2"));
    }

    [SkippableTheory]
    [InlineData("out.mp4", "too large for this disk")]
    [InlineData("out.mkv", "File too large")]
    public void A_disk_that_fills_gives_an_error_and_leaves_what_plays(string name, string message)
    {
        Tools.Require("ffmpeg");

        // .NET maps its code through a file, which the limit would forbid.
        const string Line = "ulimit -f 400; DOTNET_EnableWriteXorExecute=0 exec \"$0\" denoise - \"$1\" -f copy";
        Cli.RunTool("/bin/sh", ["-c", Line, Cli.Program, _scratch[name]], Video)
            .Failed(1, $"Cannot write {_scratch[name]}", message);

        Assert.InRange(Ffprobe.Frames(_scratch[name]), 10, 99);
    }

    [SkippableTheory]
    [InlineData("out.mp4", "INT")]
    [InlineData("out.mkv", "TERM")]
    public void A_signal_keeps_every_frame_that_was_written_and_the_sound_up_to_there(string name, string signal)
    {
        string input = Ffprobe.Make(
            "-f lavfi -i color=s=96x64:r=25:d=40 -f lavfi -i sine=r=8000:d=40 -c:v mpeg4 -c:a mp3", _scratch["in.mkv"]);

        // The encoder starts only after the signal, so frames are sure to be waiting in its pipe, which cannot hold them all.
        var ffmpeg = new FfmpegWrapper(
            _scratch, $"case \"$*\" in *pipe:0*) until [ -e {_scratch["go"]} ]; do sleep 0.05; done ;; esac");
        using var program = new RunningProgram(
            "env",
            ["--default-signal=INT", Cli.Program, "denoise", input, _scratch[name], "-f", "copy", "--stats", "-"],
            ffmpeg.Variables);
        Cli.WaitUntil(() => File.Exists(_scratch["encoders"]), "the encoder is asked for");

        program.Signal(signal);
        _scratch.Write("go", "");

        int frames = Json(program.Wait().Succeeded().Output).GetProperty("frames").GetInt32();
        Assert.Equal(frames, Ffprobe.Frames(_scratch[name]));

        // ffmpeg takes sound only as far as the frames that libx264 has given back, and that holds up to 25.
        double sound = Ffprobe.Times(_scratch[name], "a").LastOrDefault();
        Assert.InRange(sound - Ffprobe.Times(_scratch[name])[^1], -1.25, 0.25);
    }

    [SkippableFact]
    public void An_encoder_that_fails_to_finish_after_a_signal_is_an_error()
    {
        var ffmpeg = new FfmpegWrapper(_scratch, "case \"$*\" in *pipe:0*) $FFMPEG \"$@\"; echo 'No room' >&2; exit 1 ;; esac");
        using var program = new RunningProgram(
            Cli.Program, ["denoise", "-", _scratch["out.mp4"], "-f", "copy"], ffmpeg.Variables);
        program.Input.Write(Video);
        Cli.WaitUntil(() => File.Exists(_scratch["out.mp4"]), "the recording has begun");

        program.Signal("TERM");

        program.Wait().Failed(1, "could not finish", "No room");
    }

    [SkippableFact]
    public void An_encoder_that_never_starts_leaves_the_older_file()
    {
        var ffmpeg = new FfmpegWrapper(
            _scratch, "case \"$*\" in *pipe:0*) echo \"Unknown encoder 'libx264'\" >&2; exit 1 ;; esac");
        using var program = new RunningProgram(
            Cli.Program, ["denoise", "-", _scratch.Write("out.mkv", "older")], ffmpeg.Variables);

        program.Finish(Video).Failed(1, "Unknown encoder 'libx264'");

        Assert.Equal("older", File.ReadAllText(_scratch["out.mkv"]));
        Assert.Equal(["bin", "encoders", "out.mkv"], _scratch.Names);
    }

    [SkippableTheory]
    [InlineData("h264_v4l2m2m")]
    [InlineData("libx264", "--quality", "30")]
    public void Hardware_that_passes_its_trial_is_used_unless_a_quality_is_asked_for(string encoder, params string[] options)
    {
        // libx264 plays the hardware, and like it is told nothing of the colours.
        var ffmpeg = new FfmpegWrapper(_scratch, """
            case "$*" in *h264_v4l2m2m*) for word; do
              shift; case $word in h264_v4l2m2m) word=libx264 ;; *setparams*) word=format=yuv420p ;; esac; set -- "$@" "$word"
            done ;; esac
            """);
        using var program = new RunningProgram(
            Cli.Program, ["denoise", "-", _scratch["out.h264"], "-f", "copy", .. options], ffmpeg.Variables);

        program.Finish(Video).Succeeded();

        Assert.Contains($"-c:v {encoder} ", ffmpeg.LastEncoder, StringComparison.Ordinal);
        Assert.Equal("100 pc smpte170m", Ffprobe.Video(_scratch["out.h264"]).Of("nb_read_frames", "color_range", "color_space"));
    }

    [Theory]
    [InlineData("-", "out.mp4")]
    [InlineData("in.mp4", "out.y4m")]
    public void Without_ffmpeg_the_error_says_how_to_install_it(string input, string output)
    {
        string path = input == "-" ? input : _scratch.Write(input, "\0\0\0\u0018ftypisom\0\0\0\0");
        using var program = new RunningProgram(
            Cli.Program, ["denoise", path, _scratch[output]], new() { ["PATH"] = _scratch.Folder });

        program.Finish().Failed(1, "needs ffmpeg", "sudo apt install ffmpeg");
    }

    [SkippableFact]
    public void A_video_device_is_given_limited_range_frames_by_ffmpeg()
    {
        // No kernel here has v4l2loopback, so only the last step is swapped: the frames go to a file in the device's place.
        var layout = Layout(16, 16, "gray");
        string path = _scratch["device"];
        var device = new Destination(path, ["-f", "rawvideo"], path) { IsDevice = true, IsWatched = true };
        Tools.Require("ffmpeg");

        using (var sink = new EncoderSink(layout, new(), new(), device))
        {
            new Frame(layout).WriteTo(sink);
            sink.Complete();
        }

        Assert.Equal([.. Enumerable.Repeat<byte>(16, 256), .. Enumerable.Repeat<byte>(128, 128)], _scratch.Read("device"));
        Cli.Pipe(Video, "denoise", "-", "/dev/video250").Failed(1, "no v4l2loopback device", "modprobe v4l2loopback");
    }

    [Theory]
    [InlineData("rtmp://")]
    [InlineData("rtsp:/")]
    [InlineData("RTSP//")]
    public void Another_or_a_mistyped_URL_is_refused_as_a_URL_without_its_password(string scheme)
    {
        string url = $"{scheme}me:s3cret@camera/a.mp4";
        string rig = _scratch.Write("rig.json", $$"""{ "version": 1, "source": { "input": "{{url}}" } }""");

        RunResult[] results =
        [
            Cli.Run("denoise", url, "/dev/null", "--stats", "-").Failed(1, "only rtsp:// ones can be read"),
            Cli.Pipe(Video, "denoise", "-", url).Failed(2, "only rtsp:// ones can be written"),
            Cli.Run("run", "--check", rig).Failed(1, "only rtsp:// ones can be read"),
        ];

        Assert.All(results, result => Assert.DoesNotContain("s3cret", result.Text + result.Error, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("rtsp/12:30@night.png", "rtsp/12:30@night.png")]
    [InlineData("rtsp://me:s3cret@camera:554/a", "rtsp://me:***@camera:554/a")]
    [InlineData("Cannot open rtsp://me:s3 c/r@et@camera: no\nline 2: a@b", "Cannot open rtsp://me:***@camera: no\nline 2: a@b")]
    [InlineData("rtsp://camera/user=me&Password=s3cret&channel=1", "rtsp://camera/user=me&Password=***&channel=1")]
    [InlineData("rtsp://camera:554/a", "rtsp://camera:554/a")]
    public void A_password_is_hidden_and_nothing_else(string text, string shown) => Assert.Equal(shown, Secrets.Hide(text));
}
