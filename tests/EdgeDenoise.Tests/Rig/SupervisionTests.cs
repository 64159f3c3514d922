using System.Globalization;
using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Text;

namespace EdgeDenoise.Tests.Rig;

[SupportedOSPlatform("linux")]
public sealed class SupervisionTests : IDisposable
{
    private const string Fed = "WATCHDOG=1";

    private readonly Scratch _scratch = new();
    private readonly Socket _systemd = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
    private readonly Dictionary<string, string> _environment;

    public SupervisionTests()
    {
        _systemd.Bind(new UnixDomainSocketEndPoint(_scratch["notify"]));
        _systemd.ReceiveTimeout = (int)RunningProgram.Patience.TotalMilliseconds;
        _environment = new() { ["NOTIFY_SOCKET"] = _scratch["notify"], ["WATCHDOG_USEC"] = "60000000" };
    }

    [Fact]
    public void The_watchdog_is_fed_by_frames_and_starves_while_the_loop_is_stuck()
    {
        using var rig = new RigProcess(_scratch, RigProcess.Piped(8, 8), _environment);
        Assert.Equal("READY=1", Receive());

        rig.Send(new byte[64]);
        MessagesBefore(Fed);

        // Status lines show that the housekeeper is alive all the while.
        Assert.DoesNotContain(Fed, MessagesBefore("STATUS=").Concat(MessagesBefore("STATUS=")));
        rig.Send(new byte[64]);
        MessagesBefore(Fed);
        rig.Program.Signal("TERM");
        MessagesBefore("STOPPING=1");
        rig.Program.Wait().Succeeded();
    }

    [Fact]
    public void A_missing_camera_is_reported_once_and_waited_for_with_the_watchdog_fed()
    {
        using var rig = new RigProcess(_scratch, """ "source": { "input": "/dev/video250", "fps": 0.01 } """, _environment);

        Assert.Equal(["WATCHDOG_USEC=2000000000"], MessagesBefore("READY=1"));
        MessagesBefore("STATUS=There is no /dev/video250");
        MessagesBefore(Fed);
        Assert.Equal(0, rig.Metrics()["capturing"]);
        rig.Program.Signal("TERM");
        Assert.Single(
            rig.Program.Wait().Succeeded().Error.Split('\n'), line => line.Contains("There is no", StringComparison.Ordinal));
    }

    [Fact]
    public void A_camera_program_that_dies_is_started_again_after_ever_longer_pauses()
    {
        // Each start gives two whole frames and half of a third.
        string path = ScriptedCamera($"""
            cut -d' ' -f1 /proc/uptime >>{_scratch["starts"]}
            head -c {128 * 64 * 3 / 2 * 5 / 2} /dev/zero
            echo 'ERROR: Device timeout detected' >&2
            exit 1
            """);
        using var rig = new RigProcess(
            _scratch,
            """
            "source": { "input": "rpicam:0", "size": "128x64" }, "sinks": { "record": { "folder": "video", "budgetMB": 10 } }
            """,
            new() { ["PATH"] = path });

        Cli.WaitUntil(() => rig.Metrics()["interruptions_total"] >= 4, "it has died four times");
        rig.Program.Signal("TERM");

        Assert.Contains("Device timeout detected", rig.Program.Wait().Succeeded().Error, StringComparison.Ordinal);
        double[] starts =
            [.. File.ReadLines(_scratch["starts"]).Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
        Assert.All([0.5, 1, 2], (pause, i) => Assert.InRange(starts[i + 1] - starts[i], pause - 0.05, double.MaxValue));
        Assert.All(
            Directory.GetFiles(_scratch["video"], "*.y4m").Order(StringComparer.Ordinal).Take(4),
            segment => Assert.Equal(
                2 * 128 * 64 * 3 / 2, Cli.Run("denoise", segment, "-", "--to", "raw", "-f", "copy").Succeeded().Output.Length));
    }

    [Fact]
    public void An_exposure_among_the_camera_arguments_lengthens_the_watchdog_and_a_lasting_fault_is_logged_once()
    {
        _environment["PATH"] =
            ScriptedCamera($"echo >>{_scratch["starts"]}; echo \"[$$] ERROR: no cameras available\" >&2; exit 1");
        using var rig = new RigProcess(
            _scratch, """ "source": { "input": "rpicam:0", "arguments": ["--shutter", "100000000"] } """, _environment);

        Assert.Equal(["WATCHDOG_USEC=2000000000"], MessagesBefore("READY=1"));
        Cli.WaitUntil(
            () => File.Exists(_scratch["starts"]) && _scratch.Read("starts").Length >= 3, "it has been tried three times");
        rig.Program.Signal("TERM");
        Assert.Single(rig.Program.Wait().Error.Split('\n'), line => line.Contains("no cameras", StringComparison.Ordinal));
    }

    [Fact]
    public void Snapshots_go_on_while_the_recording_fails_and_the_recording_comes_back()
    {
        _environment["PATH"] = ScriptedCamera($"while head -c {128 * 64 * 3 / 2} /dev/zero; do sleep 0.05; done");
        _environment.Remove("NOTIFY_SOCKET");
        using var rig = new RigProcess(
            _scratch,
            """
            "source": { "input": "rpicam:0", "size": "128x64" }, "filters": "copy",
            "sinks": { "record": { "folder": "video", "budgetMB": 10, "segmentSeconds": 1 },
                       "snapshots": { "folder": "stills", "budgetMB": 1, "type": "raw" } }
            """,
            _environment);
        Cli.WaitUntil(() => rig.Metrics()["frames_total"] > 0, "it records");

        Directory.Move(_scratch["video"], _scratch["moved"]);
        _scratch.Write("video", "a file in the folder's place");
        Cli.WaitUntil(() => rig.Metrics()["recording_failed"] == 1, "the recording fails");
        rig.Program.Signal("USR1");
        Cli.WaitUntil(() => rig.Metrics()["snapshots_total"] == 1, "a snapshot is saved");

        File.Delete(_scratch["video"]);
        Cli.WaitUntil(() => rig.Metrics()["recording_failed"] == 0, "the recording is back");
        Assert.NotEmpty(Directory.GetFiles(_scratch["video"], "*.y4m"));
        Assert.Equal(0, rig.Metrics()["interruptions_total"]);
    }

    public void Dispose()
    {
        _systemd.Dispose();
        _scratch.Dispose();
    }

    /// <summary>Makes a script stand in for rpicam-vid, and returns the PATH that finds it.</summary>
    private string ScriptedCamera(string script)
    {
        File.SetUnixFileMode(
            _scratch.Write("bin/rpicam-vid", $"#!/bin/sh\n{script}\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return $"{_scratch["bin"]}:/usr/bin:/bin";
    }

    private string Receive()
    {
        byte[] datagram = new byte[4096];
        return Encoding.UTF8.GetString(datagram, 0, _systemd.Receive(datagram));
    }

    private List<string> MessagesBefore(string awaited)
    {
        List<string> earlier = [];
        for (string message; !(message = Receive()).StartsWith(awaited, StringComparison.Ordinal);)
        {
            earlier.Add(message);
            Assert.True(earlier.Count < 60, $"No {awaited} among {string.Join(", ", earlier)}.");
        }

        return earlier;
    }
}
