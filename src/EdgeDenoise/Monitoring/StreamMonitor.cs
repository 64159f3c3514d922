using System.Diagnostics;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Monitoring;

/// <summary>What the frame thread shows to other threads. Its counts run on when a camera is reopened.</summary>
internal sealed class StreamMonitor : IFrameObserver
{
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(2);

    private readonly FrameTap _sampleTap;
    private readonly FrameTap[] _taps;
    private long _earlierDropped, _earlierBad;
    private long _windowStart, _windowFirstFrame, _lastFrameAt;
    private double _rate;

    public StreamMonitor(string input, string filters)
    {
        (Input, Filters) = (Secrets.Hide(input), filters);
        (_sampleTap, SnapshotTap) = (new FrameTap(this), new FrameTap(this));
        CleanTap = new FrameTap(this, keepsUnfiltered: false);
        _taps = [_sampleTap, SnapshotTap, CleanTap];
        Sampler = new FrameSampler(_sampleTap);
    }

    public string Input { get; }

    /// <summary>Where the user names none, it follows from the source that is open.</summary>
    public string Filters { get; set; }

    /// <summary>For viewers and the noise estimate.</summary>
    public FrameSampler Sampler { get; }

    /// <summary>A tap apart, so that no viewer delays a trigger.</summary>
    public FrameTap SnapshotTap { get; }

    /// <summary>For viewers of the filtered picture alone.</summary>
    public FrameTap CleanTap { get; }

    /// <summary>The source that is open, if one is. Other threads may read its layout and its info.</summary>
    public FrameSource? Source { get; private set; }

    /// <summary>Whether the open source has delivered a frame.</summary>
    public bool IsCapturing { get; private set; }

    /// <summary>Why capture stopped, until it has resumed.</summary>
    public string? Problem { get; private set; }

    public SinkHealth Recording { get; } = new("recording");

    /// <summary>One for each server or device that the rig streams to.</summary>
    public SinkHealth[] Streams { get; init; } = [];

    public string? StreamingProblem => Array.Find(Streams, static health => health.Problem is not null)?.Problem;

    /// <summary>The gravest thing that is wrong, if anything is.</summary>
    public string? AnyProblem => Problem ?? Recording.Problem ?? StreamingProblem;

    /// <summary>Set from any thread. It applies from the next frame.</summary>
    public bool Bypassed { get; set; }

    public long Frames { get; private set; }

    public long DroppedFrames { get; private set; }

    public long BadFrames { get; private set; }

    /// <summary>The times that a running capture was lost.</summary>
    public long Interruptions { get; private set; }

    public long Snapshots { get; set; }

    /// <summary>What the frame thread had allocated by the end of its last frame.</summary>
    public long FrameThreadAllocatedBytes { get; private set; }

    /// <summary>Over the last two seconds or so. It sinks while no frame comes.</summary>
    public double FramesPerSecond => !IsCapturing ? 0
        : Stopwatch.GetElapsedTime(_lastFrameAt) is var idle && idle > RateWindow ? Math.Min(_rate, 1 / idle.TotalSeconds)
        : _rate;

    /// <summary>Call it on the frame thread, before the source's first frame.</summary>
    public void Attach(FrameSource source) => (_earlierDropped, _earlierBad, Source) = (DroppedFrames, BadFrames, source);

    /// <summary>Call it on the frame thread, when the source has failed or could not be opened.</summary>
    public void Detach(string problem)
    {
        CopySourceCounts();
        Interruptions += IsCapturing ? 1 : 0;
        (Source, IsCapturing, Problem) = (null, false, Secrets.Hide(problem));
    }

    public void BeginFrame()
    {
        foreach (var tap in _taps)
        {
            tap.BeginFrame();
        }
    }

    public void Unfiltered(in RowBatch rows)
    {
        foreach (var tap in _taps)
        {
            tap.Unfiltered(rows);
        }
    }

    public void Filtered(in RowBatch rows)
    {
        foreach (var tap in _taps)
        {
            tap.Filtered(rows);
        }
    }

    public void EndFrame()
    {
        foreach (var tap in _taps)
        {
            tap.EndFrame();
        }

        CopySourceCounts();
        FrameThreadAllocatedBytes = GC.GetAllocatedBytesForCurrentThread();
        Frames++;
        _lastFrameAt = Stopwatch.GetTimestamp();
        var window = Stopwatch.GetElapsedTime(_windowStart, _lastFrameAt);
        if (!IsCapturing || window >= RateWindow)
        {
            _rate = IsCapturing ? (Frames - _windowFirstFrame) / window.TotalSeconds : 0;
            (_windowStart, _windowFirstFrame) = (_lastFrameAt, Frames);
            (IsCapturing, Problem) = (true, null);
        }
    }

    private void CopySourceCounts()
    {
        if (Source is { } source)
        {
            (DroppedFrames, BadFrames) = (_earlierDropped + source.DroppedFrames, _earlierBad + source.BadFrames);
        }
    }
}
