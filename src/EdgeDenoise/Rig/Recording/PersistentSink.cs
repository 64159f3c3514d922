using System.Diagnostics;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Monitoring;

namespace EdgeDenoise.Rig.Recording;

/// <summary>
/// A recorder that is tried again after it fails. Frames are thrown away meanwhile, so the alarm, the trigger and the preview
/// outlast a full or missing disk.
/// </summary>
internal sealed class PersistentSink(FrameLayout layout, Func<FrameSink> open, StreamMonitor stream) : FrameSink(layout)
{
    private readonly BackOff _backOff = new();
    private FrameSink? _sink;
    private long _failedAt;
    private TimeSpan _pause;

    public override void BeginFrame()
    {
        try
        {
            _sink ??= Stopwatch.GetElapsedTime(_failedAt) >= _pause ? open() : null;
            _sink?.BeginFrame();
        }
        catch (Exception error) when (Failures.IsOperational(error))
        {
            Fail(error);
        }
    }

    public override void WriteRows(in RowBatch rows)
    {
        try
        {
            _sink?.WriteRows(rows);
        }
        catch (Exception error) when (Failures.IsOperational(error))
        {
            Fail(error);
        }
    }

    public override void EndFrame()
    {
        try
        {
            _sink?.EndFrame();
        }
        catch (Exception error) when (Failures.IsOperational(error))
        {
            Fail(error);
        }

        if (_sink is not null && stream.RecordingProblem is not null)
        {
            stream.RecordingProblem = null;
            _backOff.Reset();
            Messages.Note("recording again");
        }
    }

    public override void Complete() => _sink?.Complete();

    public override void Dispose() => _sink?.Dispose();

    private void Fail(Exception error)
    {
        BackOff.WarnOnce(error.Message, stream.RecordingProblem);
        _sink?.Dispose();
        (_sink, stream.RecordingProblem) = (null, error.Message);
        (_failedAt, _pause) = (Stopwatch.GetTimestamp(), _backOff.Next());
    }
}
