using System.Runtime.ExceptionServices;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.Live;

/// <summary>
/// Reads a live source on a thread of its own, so that its writer is never kept waiting. rpicam-vid hands a buffer back to the
/// camera before it has written that buffer out, so a write that waits is overwritten, and the frame tears.
/// </summary>
internal sealed class Drain : IDisposable
{
    private const int PollMilliseconds = 50;

    // A network delivers in bursts and does not tear, so its frames may wait for room until they are this late.
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop;
    private readonly ManualResetEventSlim _secondFrameCame = new();
    private readonly TimeProvider _clock;
    private readonly TimeSpan _period;
    private readonly long _startedAt;
    private readonly Thread _thread;
    private ExceptionDispatchInfo? _failure;
    private TimeSpan? _firstInterval;
    private TimeSpan _leastDelay = TimeSpan.MaxValue;
    private volatile bool _ended;

    /// <summary>Opens a source, with a token that also stops it when the drain is disposed, and starts reading.</summary>
    /// <param name="firstByteAt">When the first frame began to arrive, where that was a while before the source was open.</param>
    /// <param name="clock">What times the frames, if not the system's clock.</param>
    public Drain(
        Func<CancellationToken, FrameSource> open,
        CancellationToken stop,
        Func<FrameSource, long>? firstByteAt = null,
        TimeProvider? clock = null)
    {
        _clock = clock ?? TimeProvider.System;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            Source = open(_stop.Token);
            Queue = new FrameQueue(Source.Layout, Source.Info.FrameRate);
        }
        catch
        {
            Source?.Dispose();
            _stop.Dispose();
            throw;
        }

        _period = Source.Info.FrameRate is { } rate ? TimeSpan.FromSeconds(1 / rate.Value) : TimeSpan.Zero;
        _startedAt = firstByteAt?.Invoke(Source) ?? _clock.GetTimestamp();
        _thread = Background.Start("drain", Run);
    }

    /// <summary>What is being read. Only its description and its counts are for other threads.</summary>
    public FrameSource Source { get; }

    public FrameQueue Queue { get; }

    /// <summary>The time from the first frame to the second. Null if that is over a second, or could not be timed.</summary>
    public TimeSpan? WaitForFirstInterval() => _secondFrameCame.Wait(TimeSpan.FromSeconds(1)) ? _firstInterval : null;

    /// <summary>
    /// Waits for a whole frame. Null at the end or on a stop request. A failure comes after the frames before it.
    /// </summary>
    public FrameQueue.Slot? Next()
    {
        for (; !_stop.IsCancellationRequested; Queue.WaitForFrame(PollMilliseconds))
        {
            bool ended = _ended;
            if (Queue.Read() is { } slot)
            {
                return slot;
            }

            if (ended)
            {
                _failure?.Throw();
                break;
            }
        }

        return null;
    }

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        Source.Dispose();
        Queue.Dispose();
        _secondFrameCame.Dispose();
        _stop.Dispose();
    }

    private void Run()
    {
        try
        {
            TimeSpan time = default, idleSince = default;
            for (long number = 1; Source.NextFrame(); number++)
            {
                var now = _clock.GetElapsedTime(_startedAt);
                time = Source.Info.Clock is { } clock ? WaitWhileFresh(clock.Time) : number == 1 ? default : Steadied(now, time);
                if (number == 2)
                {
                    // A frame that was already waiting says how slow we were, not how slow the camera is.
                    _firstInterval = now - idleSince > TimeSpan.FromMilliseconds(5) ? now : null;
                    _secondFrameCame.Set();
                }

                var frame = Queue.BeginWrite(time);
                while (Source.TryReadRows(out var rows))
                {
                    frame.Store(rows);
                }

                Queue.EndWrite();
                idleSince = _clock.GetElapsedTime(_startedAt);
            }
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        _ended = true;
        _secondFrameCame.Set();
    }

    // Arrivals jitter, and a camera never runs faster than its rate. So a frame follows the last by one period, unless it
    // is late.
    private TimeSpan Steadied(TimeSpan arrival, TimeSpan last) => arrival < last + (1.5 * _period) ? last + _period : arrival;

    private TimeSpan WaitWhileFresh(TimeSpan time)
    {
        _leastDelay = Delay() < _leastDelay ? Delay() : _leastDelay;
        while (Delay() - _leastDelay < LongestDelay && !Queue.WaitForRoom(PollMilliseconds))
        {
        }

        return time;

        TimeSpan Delay() => _clock.GetElapsedTime(_startedAt) - time;
    }
}
