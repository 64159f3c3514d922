using EdgeDenoise.Frames;

namespace EdgeDenoise.Monitoring;

/// <summary>One frame as it came and as it left.</summary>
internal sealed record FramePair(Frame Before, Frame After, StreamInfo Info);

/// <summary>
/// Copies one frame out of the stream when another thread asks for it. The frame thread never waits for it and never
/// allocates for it, and copies nothing unless asked. One thread at a time may call <see cref="Take"/>.
/// </summary>
/// <param name="keepsUnfiltered">If not, the pair holds the filtered frame on both sides.</param>
internal sealed class FrameTap(StreamMonitor stream, bool keepsUnfiltered = true) : IFrameObserver
{
    private const int PollMilliseconds = 5;

    private volatile State _state;
    private FramePair? _pair;
    private long _interruptions;

    // The taker owns the pair when it is Idle or Full, and the frame thread when it is Wanted or Filling.
    private enum State
    {
        Idle,
        Wanted,
        Filling,
        Full,
    }

    /// <summary>Whether a request that nobody waited for holds a frame that is no longer the latest.</summary>
    public bool HoldsOldFrame => _state == State.Full && (stream.Frames > FrameNumber || stream.Interruptions > _interruptions);

    /// <summary>Which frame was taken last, counted from 1.</summary>
    public long FrameNumber { get; private set; }

    /// <summary>
    /// The next frame, valid until the next call. Null if none comes in time; the request then stands for the next call,
    /// so that exposures longer than anyone waits are still seen.
    /// </summary>
    public FramePair? Take(TimeSpan patience, CancellationToken stop)
    {
        long deadline = Environment.TickCount64 + (long)patience.TotalMilliseconds;
        while (_state != State.Full)
        {
            Request();
            if (Environment.TickCount64 >= deadline || stop.IsCancellationRequested)
            {
                return null;
            }

            Thread.Sleep(PollMilliseconds);
        }

        _state = State.Idle;
        return _pair;
    }

    /// <summary>Asks for the next frame without waiting for it. The last one taken is then no longer valid.</summary>
    public void Request()
    {
        if (_state == State.Idle && stream.Source is { } source)
        {
            _pair = _pair?.Before.Layout == source.Layout.Unpadded()
                ? _pair with { Info = source.Info }
                : NewPair(source);
            _state = State.Wanted;
        }
    }

    public void BeginFrame()
    {
        if (_state is State.Wanted or State.Filling)
        {
            // A camera can come back in another mode. The taker then makes a pair that fits.
            var (held, coming) = (_pair!.Before.Layout, stream.Source!.Layout);
            bool fits = held.Width == coming.Width && held.Height == coming.Height && held.Format == coming.Format;
            _state = fits ? State.Filling : State.Idle;
        }
    }

    public void Unfiltered(in RowBatch rows)
    {
        if (_state == State.Filling && keepsUnfiltered)
        {
            _pair!.Before.Store(rows);
        }
    }

    public void Filtered(in RowBatch rows)
    {
        if (_state == State.Filling)
        {
            _pair!.After.Store(rows);
        }
    }

    public void EndFrame()
    {
        if (_state == State.Filling)
        {
            (FrameNumber, _interruptions) = (stream.Frames + 1, stream.Interruptions);
            _state = State.Full;
        }
    }

    private FramePair NewPair(FrameSource source)
    {
        var after = new Frame(source.Layout);
        return new(keepsUnfiltered ? new Frame(source.Layout) : after, after, source.Info);
    }
}
