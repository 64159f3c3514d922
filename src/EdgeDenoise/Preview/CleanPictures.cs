using System.Diagnostics;
using System.Text;
using EdgeDenoise.Frames;
using EdgeDenoise.Monitoring;

namespace EdgeDenoise.Preview;

/// <summary>The filtered frames as JPEG. Each is made once, on a viewer's thread, and shared by all who are waiting.</summary>
internal sealed class CleanPictures(StreamMonitor stream)
{
    public const string Boundary = "edgedenoise-frame";

    private const int Quality = 85;

    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private Picture? _latest;
    private Frame? _canvas;

    /// <summary>The latest frame or the next. Null if none comes, or if the camera is lost.</summary>
    public byte[]? Snapshot()
    {
        var patience = TimeSpan.FromSeconds(5 + (2 / (stream.Source?.Info.FrameRate?.Value ?? 30)));
        long wanted = stream.Frames;
        for (long start = Stopwatch.GetTimestamp(); stream.Problem is null && Stopwatch.GetElapsedTime(start) < patience;)
        {
            if (Next(wanted) is { } picture)
            {
                return picture.Jpeg;
            }
        }

        return null;
    }

    /// <summary>
    /// The parts of a multipart stream. An empty one stands for a second without a frame. A slow viewer misses frames, and the
    /// stream ends when the camera is lost, so that nobody takes its last picture for live.
    /// </summary>
    public IEnumerable<ReadOnlyMemory<byte>> Stream()
    {
        yield return Encoding.ASCII.GetBytes($"--{Boundary}\r\n");
        for (long shown = 0; stream.Problem is null;)
        {
            if (Next(Math.Max(shown + 1, stream.Frames)) is not { } picture)
            {
                yield return default;
                continue;
            }

            // A browser shows a picture only when the boundary after it has come.
            shown = picture.Number;
            yield return Encoding.ASCII.GetBytes($"Content-Type: image/jpeg\r\nContent-Length: {picture.Jpeg.Length}\r\n\r\n");
            yield return picture.Jpeg;
            yield return Encoding.ASCII.GetBytes($"\r\n--{Boundary}\r\n");
        }
    }

    /// <summary>A picture of that frame or a later one. Null if there is none within a second or two.</summary>
    private Picture? Next(long frame)
    {
        if (!Serves(frame) && _gate.TryEnter(Turn))
        {
            try
            {
                if (!Serves(frame))
                {
                    Make();
                }
            }
            finally
            {
                _gate.Exit();
            }
        }

        return Serves(frame) ? _latest : null;
    }

    private bool Serves(long frame) =>
        _latest is { } latest && latest.Number >= frame && latest.Interruptions == stream.Interruptions;

    private void Make()
    {
        var tap = stream.CleanTap;
        long interruptions = stream.Interruptions;
        _ = tap.HoldsOldFrame ? tap.Take(Turn, CancellationToken.None) : null;
        if (tap.Take(Turn, CancellationToken.None) is not { After: var frame, Info: var info })
        {
            return;
        }

        _canvas = PictureCoder.Canvas(_canvas, frame.Layout.Width, frame.Layout.Height);
        var rows = new RgbRows(frame.Layout, info);
        for (int y = 0; y < frame.Layout.Height; y++)
        {
            rows.Draw(frame, y, left: 0, step: 1, _canvas.Row(0, y));
        }

        // The next frame is asked for now, so that it is not missed while this one is coded and sent.
        long number = tap.FrameNumber;
        tap.Request();
        _latest = new(PictureCoder.Jpeg(_canvas, Quality), number, interruptions);
    }

    private sealed record Picture(byte[] Jpeg, long Number, long Interruptions);
}
