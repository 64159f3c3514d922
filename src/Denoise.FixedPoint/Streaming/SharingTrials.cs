using System.Diagnostics;

namespace Denoise.FixedPoint;

/// <summary>Decides, frame by frame, whether a plane is shared between threads, by timing both ways now and then.</summary>
/// <remarks>
/// For a cheap filter the answer depends on the machine and on the moment: passing a row's cache lines between two distant cores
/// can take longer than filtering it. Both ways give the same bytes.
/// </remarks>
internal sealed class SharingTrials(int height)
{
    // The first frame after a change finds its rows in another core's cache, so a way is judged by its best of a few.
    private const int TrialFrames = 3;
    private const int ShortestWait = 16, LongestWait = 512;

    // Two microseconds a row is ten times what sharing has been seen to cost. Slower filters are never tried on one thread,
    // where a frame might come late.
    private readonly long _surelySharedTicks = height * Stopwatch.Frequency / 500_000;

    private long _best = long.MaxValue, _bestBeforeTrial;
    private int _wait = ShortestWait, _framesLeft = 2 * TrialFrames;
    private bool _inTrial;

    /// <summary>Whether the next frame is to be shared.</summary>
    public bool Shares { get; private set; } = true;

    public void EndFrame(long ticks)
    {
        if (--_framesLeft < TrialFrames)
        {
            _best = Math.Min(_best, ticks);
        }

        if (_framesLeft > 0)
        {
            return;
        }

        if (_inTrial)
        {
            bool won = _best < _bestBeforeTrial;
            _wait = won ? ShortestWait : Math.Min(2 * _wait, LongestWait);
            (Shares, _inTrial, _framesLeft) = (Shares == won, false, _wait);
        }
        else if (Shares && _best > _surelySharedTicks)
        {
            _framesLeft = _wait;
        }
        else
        {
            (Shares, _inTrial, _framesLeft, _bestBeforeTrial) = (!Shares, true, TrialFrames, _best);
        }

        _best = long.MaxValue;
    }
}
