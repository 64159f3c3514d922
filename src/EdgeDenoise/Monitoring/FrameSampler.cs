using System.Diagnostics.CodeAnalysis;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Monitoring;

/// <summary>The noise in an unfiltered frame: σ on the 8-bit scale, and the share of pixels that are impulses.</summary>
internal sealed record NoiseReading(double Sigma, double ImpulseDensity);

/// <summary>Lends frames to any thread, one at a time, and measures their noise. All the work is the caller's thread's.</summary>
[SuppressMessage("Design", "CA1001", Justification = "An estimator has no threads to end, and a viewer may still be using it.")]
internal sealed class FrameSampler(FrameTap tap)
{
    private const int MeasureEveryMilliseconds = 1000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private NoiseEstimator? _estimator;
    private long _nextMeasurement;

    /// <summary>The latest measurement, if there has been one.</summary>
    public NoiseReading? Noise { get; private set; }

    /// <summary>What <paramref name="use"/> makes of the next frame, or null if none comes within a second or two.</summary>
    public T? WithNextFrame<T>(Func<FramePair, T?> use)
        where T : class
    {
        if (!_gate.TryEnter(Patience))
        {
            return null;
        }

        try
        {
            // An old frame may be all that a long exposure has to measure, but it is never shown as live.
            if (tap.HoldsOldFrame)
            {
                _ = TakeAndMeasure();
            }

            return TakeAndMeasure() is { } pair ? use(pair) : null;
        }
        finally
        {
            _gate.Exit();
        }
    }

    /// <summary>Takes a frame for a new measurement, unless the last is recent.</summary>
    public void RefreshNoise()
    {
        if (Environment.TickCount64 >= _nextMeasurement)
        {
            _ = WithNextFrame(pair => pair);
        }
    }

    private FramePair? TakeAndMeasure()
    {
        var pair = tap.Take(Patience, CancellationToken.None);
        if (pair is not null && Environment.TickCount64 >= _nextMeasurement)
        {
            Measure(pair.Before);
        }

        return pair;
    }

    private void Measure(Frame frame)
    {
        if (_estimator?.Layout != frame.Layout)
        {
            _estimator?.Dispose();
            _estimator = new NoiseEstimator(frame.Layout);
        }

        var estimate = _estimator!.Measure(frame.Bytes);
        Noise = new NoiseReading(estimate.Sigma, estimate.ImpulseDensity);
        _nextMeasurement = Environment.TickCount64 + MeasureEveryMilliseconds;
    }
}
