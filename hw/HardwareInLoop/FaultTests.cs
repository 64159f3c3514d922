using System.Security.Cryptography;

namespace HardwareInLoop;

/// <summary>
/// The camera shows upright bars that move, under a line with its clock. So the rows of a whole frame are all alike, those of
/// a torn one are not, and a stale frame repeats an earlier one.
/// </summary>
[Collection(nameof(OnTheBoard))]
public sealed class FaultTests(Board board)
{
    private const int Width = 320, Height = 180, FirstRowBelowClock = 40;
    private const string MovingBars = "horizontal_movement=6,osd_text_mode=1";

    // Twice the buffers that the program asks the driver for.
    private const int RecentFrames = 8;

    // Each opening of the camera starts a segment, and plays its first frames again. Faults come after these.
    private const int OpeningFrames = 16;

    [SkippableFact]
    public void Error_buffers_are_counted_and_skipped() => Survives((vivid, rig) =>
    {
        for (int injected = 1; injected <= 3; injected++)
        {
            vivid.Set(Vivid.Webcam, "inject_v4l2_buf_flag_error=1");
            rig.WaitFor("bad_frames_total", bad => bad == injected);
        }

        Assert.Equal(0, rig["interruptions_total"]);
    });

    [SkippableFact]
    public void Dropped_buffers_are_counted() => Survives((vivid, rig) =>
    {
        var (dropped, frames) = (rig["dropped_frames_total"], rig["frames_total"]);

        vivid.Set(Vivid.Webcam, "percentage_of_dropped_buffers=80");
        rig.WaitFor("dropped_frames_total", now => now - dropped > 20 && now - dropped > rig["frames_total"] - frames);
        vivid.Set(Vivid.Webcam, "percentage_of_dropped_buffers=0");

        Assert.Equal(0, rig["bad_frames_total"]);
    });

    [SkippableFact]
    public void A_fatal_stream_error_is_counted_and_the_camera_reopened() => Survives((vivid, rig) =>
    {
        vivid.Set(Vivid.Webcam, "inject_fatal_streaming_error=1");

        rig.WaitFor("interruptions_total", count => count == 1);
        Assert.Contains("Input/output error", rig.Process.Log, StringComparison.Ordinal);
    });

    [SkippableFact]
    public void A_silent_camera_times_out_and_is_reopened() => Survives(timeoutSeconds: 3, fault: (vivid, rig) =>
    {
        vivid.Set(Vivid.Webcam, "percentage_of_dropped_buffers=100");

        rig.WaitFor("interruptions_total", count => count >= 1);
        Assert.Contains("sent no frame for 3 s", rig.Process.Log, StringComparison.Ordinal);
        vivid.Set(Vivid.Webcam, "percentage_of_dropped_buffers=0");
    });

    [SkippableFact]
    public void An_unplug_is_counted_writes_nothing_and_ends_when_the_camera_is_back() => Survives((vivid, rig) =>
    {
        // vivid plugs itself back in when its last user has gone.
        using (board.Start("holder", $"sleep 600 <{Vivid.Webcam}"))
        {
            vivid.Set(Vivid.Webcam, "disconnect=1");
            rig.WaitFor("interruptions_total", count => count == 1);
            Assert.Contains("was unplugged", rig.Process.Log, StringComparison.Ordinal);
            rig.Process.Signal("STOP");
        }

        vivid.Remove();
        rig.Process.Signal("CONT");
        double frames = rig["frames_total"];
        Board.WaitUntil(() => rig.Process.Log.Contains($"There is no {Vivid.Webcam}", StringComparison.Ordinal), "it is missed");
        Assert.Equal((0, frames), (rig["capturing"], rig["frames_total"]));

        // The rig waits while the new camera gets its pattern.
        rig.Process.Signal("STOP");
        vivid.PlugIn();
        vivid.Set(Vivid.Webcam, MovingBars);
        rig.Process.Signal("CONT");
    });

    [SkippableFact]
    public void A_disk_smaller_than_the_budget_never_fills_and_one_that_others_fill_is_waited_out()
    {
        _ = new Vivid(board);
        board.Run("mkdir -p disk; mount -t tmpfs -o size=66m disk disk");
        try
        {
            using var rig = new RunningRig(
                board,
                $$""" "filters": "copy", "source": { "input": "{{Vivid.Webcam}}", "size": "640x360", "fps": 30 } """,
                """ "record": { "folder": "disk", "budgetMB": 1000 } """);
            Board.WaitUntil(() => rig["frames_total"] > 20 && !board.Succeeds("[ -e disk/*-000001-* ]"), "old segments go");
            Assert.Equal(0, rig["interruptions_total"]);

            board.Run("cat /dev/zero >disk/other || true");
            Board.WaitUntil(() => rig.Process.Log.Contains("full of other files", StringComparison.Ordinal), "the disk is full");
            board.Run("ls disk/*.y4m; rm disk/other");

            Board.WaitUntil(() => rig["recording_failed"] == 0, "it records again");
            rig.WaitForMoreFrames(RecentFrames);
            rig.Stop();
        }
        finally
        {
            board.Run("umount disk");
        }
    }

    private void Survives(Action<Vivid, RunningRig> fault, int timeoutSeconds = 60)
    {
        var vivid = new Vivid(board);
        vivid.Set(Vivid.Webcam, MovingBars);
        using var rig = new RunningRig(
            board,
            $$"""
            "filters": "median",
            "source": { "input": "{{Vivid.Webcam}}", "size": "{{Width}}x{{Height}}", "format": "gray", "fps": 15,
                        "timeoutSeconds": {{timeoutSeconds}} }
            """,
            """ "record": { "folder": "out", "budgetMB": 150 } """);
        rig.WaitForMoreFrames(OpeningFrames + RecentFrames);

        fault(vivid, rig);

        rig.WaitForMoreFrames(RecentFrames);
        rig.Stop();
        byte[][][] segments = [.. board.Run("ls out/*.y4m").Split('\n').Select(path => FramesOf(board.Read(path)).ToArray())];
        var frames = segments.SelectMany(segment => segment).ToList();
        Assert.Contains($"stopped after {frames.Count} frames", rig.Process.Log, StringComparison.Ordinal);
        Assert.All(frames, frame => Assert.Single(frame.Chunk(Width).Skip(FirstRowBelowClock).DistinctBy(Convert.ToHexString)));
        var digests = segments
            .SelectMany((segment, number) => segment.Select((frame, place) =>
                (Segment: number, IsOpening: place < OpeningFrames, Text: Convert.ToHexString(SHA256.HashData(frame)))))
            .ToArray();
        Assert.All(digests, (digest, i) => Assert.DoesNotContain(
            digests[Math.Max(0, i - RecentFrames)..i],
            earlier => earlier.Text == digest.Text && (earlier.Segment == digest.Segment || !earlier.IsOpening)));
        Assert.True(
            frames.DistinctBy(frame => Convert.ToHexString(frame.AsSpan(^Width))).Count() > RecentFrames,
            "The bars stood still.");
    }

    private static IEnumerable<byte[]> FramesOf(byte[] y4m)
    {
        const int MarkerBytes = 6;
        foreach (byte[] chunk in y4m[(Array.IndexOf(y4m, (byte)'\n') + 1)..].Chunk(MarkerBytes + (Width * Height)))
        {
            Assert.True(
                chunk.Length == MarkerBytes + (Width * Height) && chunk.AsSpan().StartsWith("FRAME\n"u8), "A frame is cut off.");
            yield return chunk[MarkerBytes..];
        }
    }
}
