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
        Assert.Contains(Fed, MessagesBefore("STATUS=There is no /dev/video250"));
        Assert.Equal(0, rig.Metrics()["capturing"]);
        rig.Program.Signal("TERM");
        Assert.Single(
            rig.Program.Wait().Succeeded().Error.Split('\n'), line => line.Contains("There is no", StringComparison.Ordinal));
    }

    [Fact]
    public void A_camera_program_that_dies_is_started_again_after_ever_longer_pauses()
    {
        // Each start gives two whole frames and half of a third.
        string camera = _scratch.Write("bin/rpicam-vid", $"""
            #!/bin/sh
            cut -d' ' -f1 /proc/uptime >>{_scratch["starts"]}
            head -c {128 * 64 * 3 / 2 * 5 / 2} /dev/zero
            echo 'ERROR: Device timeout detected' >&2
            exit 1
            """);
        File.SetUnixFileMode(camera, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        using var rig = new RigProcess(
            _scratch,
            """
            "source": { "input": "rpicam:0", "size": "128x64" }, "sinks": { "record": { "folder": "video", "budgetMB": 10 } }
            """,
            new() { ["PATH"] = $"{_scratch["bin"]}:/usr/bin:/bin" });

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

    public void Dispose()
    {
        _systemd.Dispose();
        _scratch.Dispose();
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
