namespace HardwareInLoop;

[Collection(nameof(OnTheBoard))]
public sealed class PinTests(Board board)
{
    private const string Bookworm = "libgpiod.so.2", Trixie = "libgpiod.so.3";

    private readonly TestFrame _noisy = new("GREY", "salt-pepper:density=0.1");

    [SkippableTheory]
    [InlineData(Bookworm)]
    [InlineData(Trixie)]
    public void A_bouncing_trigger_saves_one_pair_and_the_switch_bypasses(string library)
    {
        var header = new Header(board);
        using var sender = new Vivid(board).Show(Vivid.Looped, _noisy);
        using var rig = StartRig(library);
        rig.WaitForMoreFrames(1);

        header.Pull(Header.Trigger, false, true, false, true, false, true);
        rig.WaitFor("snapshots_total", count => count >= 1);
        Assert.Equal(_noisy.Bytes, board.Read("out/*-000001-*-before.raw"));
        _noisy.AssertFilteredTo(board.Read("out/*-000001-*-after.raw"), "median");

        header.Pull(Header.Bypass, false);
        rig.WaitFor("bypassed", on => on == 1);
        rig.WaitForMoreFrames(2);
        Thread.Sleep(Header.Debounce);
        Assert.Equal(1, rig["snapshots_total"]);
        header.Pull(Header.Trigger, false);
        rig.WaitFor("snapshots_total", count => count == 2);
        header.Pull(Header.Trigger, true);
        Assert.Equal(_noisy.Bytes, board.Read("out/*-000002-*-after.raw"));

        header.Pull(Header.Bypass, true);
        rig.WaitFor("bypassed", on => on == 0);
        rig.Stop();
    }

    [SkippableTheory]
    [InlineData(Bookworm)]
    [InlineData(Trixie)]
    public void The_LED_follows_capture_and_the_alarm_follows_impulses(string library)
    {
        var (header, vivid) = (new Header(board), new Vivid(board));
        vivid.Remove();
        using var rig = StartRig(library);
        header.WaitFor(Header.Led, high: true);
        header.WaitFor(Header.Led, high: false);
        Assert.False(header.IsHigh(Header.Alarm));

        foreach (bool impulses in new[] { true, false })
        {
            // The rig waits while the camera gets its picture.
            rig.Process.Signal("STOP");
            if (impulses)
            {
                vivid.PlugIn();
            }

            using var sender = impulses
                ? vivid.Show(Vivid.Looped, _noisy)
                : vivid.Send(Vivid.Looped, new TestFrame("GREY", noise: null));
            rig.Process.Signal("CONT");
            rig.WaitFor("impulse_density_ratio", density => impulses ? density is > 0.05 and < 0.15 : density < 0.005);
            header.WaitFor(Header.Alarm, high: impulses);
            Assert.All(Enumerable.Range(0, 8), _ => Assert.True(header.IsHigh(Header.Led)));
        }

        rig.Stop();
        Assert.False(header.IsHigh(Header.Led));
    }

    [SkippableTheory]
    [InlineData(Bookworm, 500)]
    [InlineData(Bookworm, Header.Led)]
    [InlineData(Trixie, Header.Led)]
    public void A_pin_that_is_missing_or_taken_is_refused_by_its_key(string library, int pin)
    {
        _ = new Vivid(board);
        using var holder = StartRig(library);
        board.Write(
            "second.json", $$"""{ "version": 1, "source": { "input": "{{Vivid.Webcam}}" }, "pins": { "alarm": {{pin}} } }""");

        string message = board.Fail($"{Selecting(library)} ./edgedenoise run second.json");

        Assert.Contains($"Cannot use GPIO {pin} for pins.alarm", message, StringComparison.Ordinal);
    }

    private RunningRig StartRig(string library) => new(
        board,
        $$""" "source": { "input": "{{Vivid.Looped}}" }, "filters": "median", "threads": 1, {{Header.Settings}} """,
        """ "snapshots": { "folder": "out", "budgetMB": 20, "type": "raw" } """,
        Selecting(library));

    // An empty file, found first, makes the other version fail to load.
    private string Selecting(string library)
    {
        board.Needs(library, $"[ -e /usr/lib/aarch64-linux-gnu/{library} ]");
        board.Run($"mkdir -p only-{library}; touch only-{library}/{(library == Bookworm ? Trixie : Bookworm)}");
        return $"LD_LIBRARY_PATH={Board.Folder}/only-{library}";
    }
}
