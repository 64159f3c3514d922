using System.Runtime.ExceptionServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>A running ffmpeg that writes bare frames to us, with the thread that feeds it where it needs one.</summary>
internal sealed class Decoder : IDisposable
{
    private readonly CancellationTokenSource _closing = new();
    private readonly Decoding _job;
    private readonly Thread? _feeder;
    private volatile ExceptionDispatchInfo? _feedFailure;

    public Decoder(Decoding job, CancellationToken stop)
    {
        // ffmpeg picks the nearest of these, which for nearly all video is the format that it is coded in.
        var formats = PixelFormat.All.Where(format => format.Model != ColorModel.Bayer && !format.IsCsi2Packed);
        var mosaics = from order in (string[])["rggb", "bggr", "grbg", "gbrg"] select $"bayer_{order}8|bayer_{order}16le";
        string filters = $"format=pix_fmts={string.Join('|', formats)}|yuvj420p|yuvj422p|yuvj444p|{string.Join('|', mosaics)}"
            + $",{ShownFramesLog.Filter}";
        string[] output = ["-map", "0:V:0", "-vf", filters, Ffmpeg.FrameRateMode, "passthrough", "-enc_time_base", "1:90000"];
        _job = job;
        Process = Ffmpeg.Start(
            [.. job.Arguments, .. output, "-threads", "1", "-flush_packets", "1", "-f", "rawvideo", "pipe:1"],
            new DecoderLog(job.Name),
            job.Verbosity);
        Frames = new InputStream(Process.Output, job.Name, stop) { Timeout = job.Timeout };
        _feeder = job.Feed is null ? null : Background.Start("decoder feed", Feed);
    }

    public ChildProcess<DecoderLog> Process { get; }

    public InputStream Frames { get; }

    /// <summary>Why the frames have ended: a failure of the feed, which is thrown, or else of ffmpeg.</summary>
    public InputException Ended(string when)
    {
        ThrowIfFeedFailed();
        return new($"Cannot read {_job.Name}: {Process.DescribeEnd(when)}");
    }

    public InputException Stalled() =>
        new($"Cannot read {_job.Name}: {Process.Describe($"gave no frame for {_job.Timeout.TotalSeconds:0.#} s")}");

    public void ThrowIfFeedFailed() => _feedFailure?.Throw();

    public void Dispose()
    {
        _closing.Cancel();
        Frames.Dispose();
        Process.Stop();
        _feeder?.Join();
        Process.Dispose();
        _closing.Dispose();
    }

    private void Feed()
    {
        try
        {
            _job.Feed!(Process, _closing.Token);
        }
        catch (Exception error)
        {
            _feedFailure = ExceptionDispatchInfo.Capture(error);
        }

        Process.CloseInput();
    }
}
