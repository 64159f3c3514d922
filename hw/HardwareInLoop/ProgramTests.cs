using Xunit.Abstractions;

namespace HardwareInLoop;

[Collection(nameof(OnTheBoard))]
public sealed class ProgramTests(Board board, ITestOutputHelper output)
{
    [SkippableFact]
    public void Verify_passes_on_NEON()
    {
        string report = board.Require().Run("./edgedenoise verify", patience: TimeSpan.FromMinutes(15));

        output.WriteLine(report);
        Assert.Contains("NEON", report, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Doctor_finds_the_cameras_and_the_header()
    {
        _ = new Vivid(board);

        string report = board.Run("./edgedenoise doctor");

        output.WriteLine(report);
        Assert.Matches("vector path +NEON", report);
        Assert.Matches($@"{Vivid.MultiPlanar} +vivid \(vivid, multi-planar\)", report);
        Assert.Matches($@"{Vivid.Webcam} .*\n.* yuyv422 .*: 320x180 at 60 fps, 640x360 at 40 fps", report);
        Assert.Matches(@"not cameras .*/dev/video50", report);
        Assert.Matches(@"pinctrl-\w+, \d+ lines \(the header\)", report);
    }

    [SkippableFact]
    public void Doctor_tells_a_user_without_permission_which_groups_to_join()
    {
        _ = new Vivid(board);

        string report = board.Fail("su -s /bin/sh -c './edgedenoise doctor' nobody >&2");

        Assert.Contains(
            $"No permission to open {Vivid.Webcam}. Run 'sudo usermod -aG video nobody'", report, StringComparison.Ordinal);
        Assert.Contains("'sudo usermod -aG gpio nobody'", report, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void The_hardened_unit_captures_drives_pins_feeds_the_watchdog_and_comes_back_after_a_kill()
    {
        const string Unit = "edgedenoise-test", State = $"/var/lib/{Unit}";
        var (vivid, header) = (new Vivid(board), new Header(board));
        board.Needs("the user edgedenoise, which deploy-pi.sh makes,", "id edgedenoise");
        board.Write("rig.json", $$"""
            { "version": 1, "source": { "input": "{{Vivid.Webcam}}", "size": "320x180", "fps": 5 }, {{Header.Settings}},
              "sinks": { "record": { "folder": "{{State}}/video", "budgetMB": 20 }, "preview": { "listen": 0 },
                         "snapshots": { "folder": "{{State}}/snapshots", "budgetMB": 5 } } }
            """);
        string unit = File.ReadAllText(Path.Combine(TestData.RepositoryRoot, "hw", "edgedenoise.service"));
        board.Write($"/run/systemd/system/{Unit}.service", unit
            .Replace("/var/lib/edgedenoise", State, StringComparison.Ordinal)
            .Replace("StateDirectory=edgedenoise", $"StateDirectory={Unit}", StringComparison.Ordinal)
            .Replace("/opt/edgedenoise/current", Board.Folder, StringComparison.Ordinal)
            .Replace("/etc/edgedenoise", Board.Folder, StringComparison.Ordinal));
        try
        {
            // The camera and its drivers arrive after the service, as a USB camera's can.
            board.Run($"modprobe -r vivid; chmod a+r rig.json; systemctl daemon-reload; systemctl start {Unit}");
            vivid.PlugIn();
            string firstFed = Property("WatchdogTimestampMonotonic");
            Board.WaitUntil(() => Property("WatchdogTimestampMonotonic") != firstFed, "the watchdog is fed");
            Board.WaitUntil(() => Property("StatusText").Contains("fps", StringComparison.Ordinal), "it reports its rate");
            header.Pull(Header.Trigger, false, true);
            Board.WaitUntil(() => board.Succeeds($"[ -s {State}/snapshots/*-after.png ]"), "a snapshot is saved");
            Assert.Equal("edgedenoise", board.Run($"stat -c %U {State}/video/*-000001-*.y4m"));

            board.Run($"systemctl kill -s KILL {Unit}");
            Board.WaitUntil(() => Property("NRestarts") == "1" && Property("ActiveState") == "active", "it is restarted");
            board.Run($"./edgedenoise denoise {State}/video/*-000001-*.y4m /dev/null -f copy");

            board.Run($"systemctl stop {Unit}");
            Assert.Equal("success", Property("Result"));
        }
        finally
        {
            board.Run($"systemctl stop {Unit}; rm -rf /run/systemd/system/{Unit}.service {State}");
            output.WriteLine(board.Run($"journalctl -n 30 -u {Unit}"));
        }

        string Property(string name) => board.Run($"systemctl show --value -p {name} {Unit}");
    }
}
