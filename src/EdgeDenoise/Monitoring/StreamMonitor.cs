using System.Diagnostics;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Monitoring;

/// <summary>What the frame thread shows to other threads. Its counts run on when a camera is reopened.</summary>
internal sealed class StreamMonitor : IFrameObserver
{
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(2);

    private readonly FrameTap _sampleTap;
    private long _earlierDropped, _earlierBad;
    private long _windowStart, _windowFirstFrame, _lastFrameAt;
    private double _rate;

    public StreamMonitor(string input, string filters)
    {
        (Input, Filters) = (input, filters);
        (_sampleTap, SnapshotTap) = (new FrameTap(this), new FrameTap(this));
        Sampler = new FrameSampler(_sampleTap);
    }

    public string Input { get; }

    public string Filters { get; }

    /// <summary>For viewers and the noise estimate.</summary>
    public FrameSampler Sampler { get; }

    /// <summary>A tap apart, so that no viewer delays a trigger.</summary>
    public FrameTap SnapshotTap { get; }

    /// <summary>The source that is open, if one is. Other threads may read its layout and its info.</summary>
    public FrameSource? Source { get; private set; }

    /// <summary>Whether the open source has delivered a frame.</summary>
    public bool IsCapturing { get; private set; }

    /// <summary>Why capture stopped, until it has resumed.</summary>
    public string? Problem { get; private set; }

    /// <summary>Why frames are not being recorded, until they are again.</summary>
    public string? RecordingProblem { get; set; }

    /// <summary>A Pi's camera program drops frames without telling.</summary>
    public bool CountsDrops => !Inputs.IsPiCamera(Input);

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
        (Source, IsCapturing, Problem) = (null, false, problem);
    }

    public void BeginFrame()
    {
        _sampleTap.BeginFrame();
        SnapshotTap.BeginFrame();
    }

    public void Unfiltered(in RowBatch rows)
    {
        _sampleTap.Unfiltered(rows);
        SnapshotTap.Unfiltered(rows);
    }

    public void Filtered(in RowBatch rows)
    {
        _sampleTap.Filtered(rows);
        SnapshotTap.Filtered(rows);
    }

    public void EndFrame()
    {
        _sampleTap.EndFrame();
        SnapshotTap.EndFrame();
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
