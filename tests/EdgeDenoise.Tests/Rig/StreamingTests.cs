using System.Runtime.Versioning;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Tests.Cameras;
using EdgeDenoise.Tests.Formats.Encoded;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Rig;

[SupportedOSPlatform("linux")]
public sealed class StreamingTests : IDisposable
{
    private const string Camera = """ "source": { "input": "rpicam:0", "size": "128x64", "fps": 15 }, "filters": "copy" """;

    private readonly Scratch _scratch = new();

    private string[] Segments => [.. Directory.GetFiles(_scratch["video"], "edgedenoise-*").Order(StringComparer.Ordinal)];

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public async Task One_rig_publishes_and_another_reads_and_both_reconnect_without_showing_the_password()
    {
        Tools.Require("ffmpeg");
        using var server = new RtspRelay();
        using var elsewhere = new Scratch();
        using var publisher = new RigProcess(
            _scratch,
            $$"""{{Camera}}, "sinks": { "stream": { "output": "{{server.Url}}" } }""",
            new StandInCamera(_scratch).Variables);
        using var reader = new RigProcess(elsewhere, $$""" "source": { "input": "{{server.Url}}" }, "filters": "copy" """);
        Cli.WaitUntil(() => reader.Metrics()["frames_total"] > 5, "frames come through the server");

        server.Refuses = true;
        server.Restart();
        Cli.WaitUntil(() => publisher.Metrics()["streaming_failed"] == 1 && reader.Metrics()["capturing"] == 0, "both notice");
        string pages = await publisher.Web.GetStringAsync("status") + await reader.Web.GetStringAsync("status");
        double frames = reader.Metrics()["frames_total"];
        server.Refuses = false;

        Cli.WaitUntil(() => reader.Metrics()["frames_total"] > frames + 5, "frames come again");
        Cli.WaitUntil(() => publisher.Metrics()["streaming_failed"] == 0, "the stream counts as well again");
        Assert.Equal(0, publisher.Metrics()["interruptions_total"]);
        Assert.All([pages, publisher.Program.Error, reader.Program.Error], text =>
        {
            Assert.Contains("rtsp://me:***@127.0.0.1", text, StringComparison.Ordinal);
            Assert.DoesNotContain("s3cret", text, StringComparison.Ordinal);
        });
    }

    [SkippableFact]
    public void A_file_is_published_at_its_own_speed_and_can_be_recorded_from_the_server()
    {
        using var server = new RtspRelay();

        // The top is grey, and the bottom counts the frames in steps of 8.
        const string Counter = "geq=lum='if(lt(Y,32),126,16+8*mod(N,25))':cb=128:cr=128";
        string clip = Ffprobe.Make($"-f lavfi -i color=s=64x48:r=10:d=200,{Counter}", _scratch["in.y4m"]);
        using var publisher = Cli.Start("denoise", clip, server.Url, "-f", "copy", "--bitrate", "100k");
        Cli.WaitUntil(() => server.Packets > 0, "it is published");

        var result = Cli.Run("denoise", server.Url, _scratch["out.mkv"], "--frames", "5", "-f", "copy", "--stats", "-");

        // A busy machine may drop frames. They must then be counted, and the others must keep their times.
        int dropped = Json(result.Succeeded().Output).GetProperty("droppedFrames").GetInt32();
        double[] times = Ffprobe.Times(_scratch["out.mkv"]);
        double[] numbers =
            [.. Ffprobe.Decode(_scratch["out.mkv"], "crop=2:2:8:40").Chunk(6).Select(yuv => Math.Round((yuv[0] - 16) / 8.0))];
        Assert.Equal(5, times.Length);
        Assert.Equal(numbers, times.Select(time => Math.Round(numbers[0] + (10 * time), 2) % 25));
        Assert.InRange(times[^1], 0.4, (4 + dropped) / 10.0);
        Assert.All(Ffprobe.Decode(_scratch["out.mkv"], "crop=64:16:0:0,format=rgb24"), level => Assert.InRange(level, 126, 130));
    }

    [SkippableFact]
    public void A_stream_that_starts_with_a_key_frame_has_a_time_for_it()
    {
        const string Intra = "-v error -re -f lavfi -i color=s=64x48:r=10 -c:v libx264 -g 1 -tune zerolatency -f rtsp";
        using var server = new RtspRelay();
        using var publisher = new RunningProgram(
            Tools.Require("ffmpeg"), [.. Intra.Split(' '), "-rtsp_transport", "tcp", server.Url]);
        Cli.WaitUntil(() => server.Packets > 0, "it is published");

        using var source = Rtsp.Open(server.Url, new(), CancellationToken.None);

        double[] times = [.. Enumerable.Range(0, 3).Select(_ => source.NextFrame() ? source.Info.Clock!.Time.TotalSeconds : -1)];
        Assert.Equal([0, 0.1, 0.2], times.Select(time => Math.Round(time - times[0], 3)));
    }

    [SkippableTheory]
    [InlineData("me:it's@")]
    [InlineData("")]
    public void A_cameras_password_is_in_no_childs_arguments_and_its_sound_gets_a_warning(string login)
    {
        using var server = new RtspRelay();
        var ffmpeg = new FfmpegWrapper(_scratch, $"echo \"$*\" >>{_scratch["arguments"]}");
        string camera = "-v error -re -f lavfi -i color=s=64x48:r=10 -re -f lavfi -i sine -g 5 -f rtsp -rtsp_transport tcp";
        using var publisher = new RunningProgram(Tools.Require("ffmpeg"), [.. camera.Split(' '), server.Url]);
        Cli.WaitUntil(() => server.Packets > 0, "it is published");
        server.AsksForLogin = login != "";
        string url = $"rtsp://{login}{server.Url.Split('@')[1]}";

        using var program = new RunningProgram(
            Cli.Program, ["denoise", url, _scratch["out.yuv"], "--frames", "2", "-f", "copy"], ffmpeg.Variables);

        Assert.Matches("^[^\n]*The sound of rtsp:.* is left out[^\n]*\n$", program.Finish().Succeeded().Error);
        Assert.Equal(2 * 64 * 48 * 3 / 2, _scratch.Read("out.yuv").Length);
        Assert.DoesNotContain("it's", File.ReadAllText(_scratch["arguments"]), StringComparison.Ordinal);
        Assert.Equal(login == "" ? null : "me:it's", server.LastLogin);
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_server_that_refuses_gives_an_error_and_stats_without_the_password(bool isInput)
    {
        Tools.Require("ffmpeg");
        using var server = new RtspRelay { Refuses = true };
        string[] ends = isInput ? [server.Url, "/dev/null"] : ["-", server.Url];

        var result = Cli.Pipe(Y4m("W16 H16 Cmono", new byte[256]), ["denoise", .. ends, "--stats", "-"]).Failed(1, "404");

        Assert.Contains("rtsp://me:***@", result.Text, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", result.Text + result.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void H264_segments_hold_every_frame_start_at_zero_and_are_repaired()
    {
        Tools.Require("ffmpeg");
        const string Settings = """
            "source": { "input": "-", "size": "32x32", "format": "gray", "fps": 10 }, "filters": "copy",
            "sinks": { "record": { "folder": "video", "budgetMB": 10, "segmentSeconds": 4, "codec": "h264", "quality": 5 } }
            """;
        byte[] numbers = [.. Enumerable.Range(0, 100).Select(number => (byte)(2 * number))];
        using (var rig = new RigProcess(_scratch, Settings))
        {
            rig.Program.Finish([.. numbers.SelectMany(number => Enumerable.Repeat(number, 1024))]).Succeeded();
        }

        Assert.Equal(numbers, Segments.SelectMany(path => Ffprobe.Decode(path, "crop=2:2,extractplanes=y,scale=1:1")));
        Assert.Equal(
            [(0, 3.9), (0, 3.9), (0, 1.9)], Segments.Select(path => Ffprobe.Times(path)).Select(times => (times[0], times[^1])));
        Assert.EndsWith("-32x32-gray.mp4", Segments[0], StringComparison.Ordinal);

        // A power cut leaves a file short, or ending in zeros.
        File.WriteAllBytes(Segments[1], File.ReadAllBytes(Segments[1])[..^10]);
        byte[] last = File.ReadAllBytes(Segments[2]);
        File.AppendAllBytes(Segments[2], new byte[4096]);
        using var next = new RigProcess(_scratch, Settings);
        byte[] repaired = Ffprobe.Decode(Segments[1], "crop=2:2,extractplanes=y,scale=1:1");
        Assert.InRange(repaired.Length, 20, 39);
        Assert.Equal(numbers.Skip(40).Take(repaired.Length), repaired);
        Assert.Equal(last, File.ReadAllBytes(Segments[2]));
    }

    [SkippableFact]
    public void An_H264_recording_stays_within_its_budget()
    {
        Tools.Require("ffmpeg");
        using var rig = new RigProcess(_scratch, """
            "source": { "input": "-", "size": "64x64", "format": "gray", "fps": 5 }, "filters": "copy",
            "sinks": { "record": { "folder": "video", "budgetMB": 1, "codec": "h264", "quality": 5 } }
            """);

        rig.Program.Finish(Noise(400 * 64 * 64)).Succeeded();

        Assert.InRange(Segments.Sum(path => new FileInfo(path).Length), 700_000, 1_000_000);
        Assert.DoesNotContain("-000001-", Segments[0], StringComparison.Ordinal);
        Assert.NotEmpty(Ffprobe.Decode(Segments[0], "scale=2:2"));
    }

    [SkippableFact]
    public void A_rig_outlasts_its_encoder()
    {
        var ffmpeg = new FfmpegWrapper(_scratch, variables: new StandInCamera(_scratch).Variables);
        using var rig = new RigProcess(
            _scratch,
            $$"""
            {{Camera}}, "sinks": { "record": { "folder": "video", "budgetMB": 10, "segmentSeconds": 3600, "codec": "h264" } }
            """,
            ffmpeg.Variables);
        Cli.WaitUntil(() => Segments.Length == 1, "it records");

        ffmpeg.SignalEncoder("KILL");

        Cli.WaitUntil(() => rig.Program.Error.Contains("recording again", StringComparison.Ordinal), "it has recovered");
        rig.Program.Signal("TERM");
        Assert.Contains(
            "Cannot write the recording: ffmpeg ended", rig.Program.Wait().Succeeded().Error, StringComparison.Ordinal);
        Assert.All(Segments, path => Assert.NotEmpty(Ffprobe.Decode(path, "scale=2:2")));
        Assert.Equal((2, false), (Segments.Length, ffmpeg.EncoderIsRunning));
    }
}
