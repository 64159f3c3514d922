using System.Diagnostics;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Rig;

/// <summary>The frame thread of a rig: it captures, filters and records, and opens a lost camera again.</summary>
internal sealed class CaptureLoop(RigSettings rig, StreamMonitor stream, RigSinks sinks)
{
    // A capture that lasted this long was sound, so its loss starts from the shortest pause again.
    private static readonly TimeSpan SoundCapture = TimeSpan.FromSeconds(2);

    private long _pauses;
    private long? _firstFrameAt;

    /// <summary>Grows with every frame and all through a pause between attempts. It stands still when the loop hangs.</summary>
    public long Progress => stream.Frames + Volatile.Read(ref _pauses);

    /// <summary>Runs until it is stopped. A file or a pipe is read once, and its end or its failure ends the run.</summary>
    public void Run(CancellationToken stop)
    {
        if (!Inputs.IsCamera(rig.Input))
        {
            Capture(stop);
            return;
        }

        for (var backOff = new BackOff(); !stop.IsCancellationRequested;)
        {
            string problem = CaptureUntilLost(stop);
            if (stop.IsCancellationRequested)
            {
                return;
            }

            BackOff.WarnOnce(Secrets.Hide(problem), stream.Problem);
            stream.Detach(problem);
            if (_firstFrameAt is { } start && Stopwatch.GetElapsedTime(start) >= SoundCapture)
            {
                backOff.Reset();
            }

            var tick = BackOff.FirstPause;
            for (var left = backOff.Next(); left > TimeSpan.Zero && !stop.WaitHandle.WaitOne(tick); left -= tick)
            {
                Interlocked.Increment(ref _pauses);
            }
        }
    }

    private string CaptureUntilLost(CancellationToken stop)
    {
        try
        {
            Capture(stop);
            return $"{rig.Input} ended its stream.";
        }
        catch (Exception error) when (Failures.IsOperational(error) || error is OperationCanceledException)
        {
            return error.Message;
        }
    }

    private void Capture(CancellationToken stop)
    {
        _firstFrameAt = null;
        using var source = Inputs.Open(rig.Input, rig.Source, stop);
        var filter = rig.Filter ?? DefaultFilter.For(source);
        using var pump = new FramePump(source, filter, rig.Threads) { Observer = stream };
        using var sink = sinks.Open(source.Layout, source.Info);
        stream.Filters = filter.ToString();
        stream.Attach(source);
        while (!stop.IsCancellationRequested)
        {
            pump.Bypass = stream.Bypassed;
            if (!pump.TryPumpFrame(sink))
            {
                sink.Complete();
                return;
            }

            if (_firstFrameAt is null)
            {
                _firstFrameAt = Stopwatch.GetTimestamp();
                Messages.Note($"capturing {source.Layout} from {rig.Input}");
            }
        }
    }
}
