namespace HardwareInLoop;

/// <summary>Linux's own test camera, under numbers that no real camera has. Making one loads the driver afresh.</summary>
internal sealed class Vivid
{
    /// <summary>An HDMI input, which can show what is sent to <see cref="Output"/>.</summary>
    public const string Looped = "/dev/video40";

    /// <summary>The same as a multi-planar device, with <see cref="MultiPlanarOutput"/>.</summary>
    public const string MultiPlanar = "/dev/video41";

    /// <summary>Has a choice of small sizes and low rates, as a USB camera does.</summary>
    public const string Webcam = "/dev/video42";

    public const int LoopWidth = 640, LoopHeight = 480;

    private const string Output = "/dev/video50", MultiPlanarOutput = "/dev/video51";

    private readonly Board _board;

    public Vivid(Board board)
    {
        _board = board;
        board.Needs("the vivid driver and v4l-utils", "modprobe -D vivid && command -v v4l2-ctl");
        Remove();
        PlugIn();
    }

    /// <summary>Unloads the driver as soon as nothing has it open.</summary>
    public void Remove() => Board.WaitUntil(() => _board.Succeeds("[ ! -d /sys/module/vivid ] || rmmod vivid"), "vivid unloads");

    public void PlugIn() => _board.Run($"""
        modprobe vivid n_devs=3 node_types=0x101,0x101,0x1 multiplanar=1,2,1 num_inputs=1,1,1 input_types=3,3,0 \
          num_outputs=1,1,1 output_types=1,1,1 vid_cap_nr=40,41,42 vid_out_nr=50,51
        chgrp video {Webcam}
        chmod 660 {Webcam}
        """);

    public void Set(string device, string controls) => _board.Run($"v4l2-ctl -d {device} -c {controls}");

    /// <summary>Makes a camera see one frame, bit for bit, until the result is disposed.</summary>
    public BoardProcess Show(string camera, TestFrame frame)
    {
        string output = OutputOf(camera);
        string format = $"width={LoopWidth},height={LoopHeight},pixelformat={frame.FourCc}";

        // Newer kernels have a menu of outputs in place of loop_video. Its first two entries are no outputs.
        _board.Run($"""
            v4l2-ctl -d {output} --set-dv-bt-timings index=0 --set-fmt-video-out {format}
            v4l2-ctl -d {camera} --set-dv-bt-timings index=0 --set-fmt-video {format} -c osd_text_mode=2
            v4l2-ctl -d {camera} -c loop_video=1 ||
              v4l2-ctl -d {camera} -c {(camera == Looped ? "hdmi_000_0_is_connected_to=2" : "hdmi_001_0_is_connected_to=3")}
            """);
        return Send(camera, frame);
    }

    /// <summary>Shows another frame of the same format, which can be done while the camera streams.</summary>
    public BoardProcess Send(string camera, TestFrame frame)
    {
        _board.Write("shown.raw", frame.Bytes);
        var sender = _board.Start(
            "sender", $"v4l2-ctl -d {OutputOf(camera)} --stream-out-mmap --stream-from shown.raw --stream-loop");

        // It prints a > for each frame. Once it is paused the driver repeats the last, which costs an emulator less.
        Board.WaitUntil(() => sender.Log.Contains('>', StringComparison.Ordinal), "the frame is being sent");
        sender.Signal("STOP");
        return sender;
    }

    private static string OutputOf(string camera) => camera == Looped ? Output : MultiPlanarOutput;
}
