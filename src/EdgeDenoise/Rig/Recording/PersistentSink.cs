using System.Diagnostics;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Verifying;

namespace EdgeDenoise.Rig.Recording;

/// <summary>
/// A sink that is tried again after it fails. Frames are thrown away meanwhile, so the alarm, the trigger and the preview
/// outlast a full disk or a lost server.
/// </summary>
/// <param name="failsLate">Whether a fault shows only some frames later, as an encoder's does.</param>
internal sealed class PersistentSink(FrameLayout layout, Func<FrameSink> open, SinkHealth health, bool failsLate)
    : FrameSink(layout)
{
    // By then an encoder has started, and has stored or sent its first fragment.
    private const int TrialFrames = 4, TrialSeconds = 5;

    private readonly BackOff _backOff = new();
    private FrameSink? _sink;
    private long _failedAt, _openedAt, _frames;
    private TimeSpan _pause;

    public override void BeginFrame()
    {
        try
        {
            if (_sink is null && Stopwatch.GetElapsedTime(_failedAt) >= _pause)
            {
                (_sink, _openedAt, _frames) = (open(), Stopwatch.GetTimestamp(), 0);
            }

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

        if (_sink is not null
            && (!failsLate || (++_frames >= TrialFrames && Stopwatch.GetElapsedTime(_openedAt).TotalSeconds >= TrialSeconds)))
        {
            health.Works();
            _backOff.Reset();
        }
    }

    /// <summary>Closing it writes the rest, and only warns of a failure.</summary>
    public override void Complete()
    {
    }

    public override void Dispose() => _sink?.Dispose();

    private void Fail(Exception error)
    {
        health.Failed(error.Message);
        _sink?.Dispose();
        _sink = null;
        (_failedAt, _pause) = (Stopwatch.GetTimestamp(), _backOff.Next());
    }
}
