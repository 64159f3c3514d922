using Denoise.FixedPoint;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Rig.Monitoring;

/// <summary>The noise in an unfiltered frame: σ on the 8-bit scale, and the share of pixels that are impulses.</summary>
internal sealed record NoiseReading(double? Sigma, double ImpulseDensity);

/// <summary>Lends frames to any thread, one at a time, and measures their noise. All the work is the caller's thread's.</summary>
internal sealed class FrameSampler(FrameTap tap)
{
    private const int MeasureEveryMilliseconds = 1000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private long _nextMeasurement;

    /// <summary>The latest measurement, if there has been one.</summary>
    public NoiseReading? Noise { get; private set; }

    /// <summary>What <paramref name="use"/> makes of the next frame, or null if none comes within a second or two.</summary>
    public T? WithNextFrame<T>(Func<FramePair, T> use)
        where T : class
    {
        if (!_gate.TryEnter(Patience))
        {
            return null;
        }

        try
        {
            if (tap.Take(Patience, CancellationToken.None) is not { } pair)
            {
                return null;
            }

            if (Environment.TickCount64 >= _nextMeasurement)
            {
                Measure(pair.Before);
            }

            return use(pair);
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

    private void Measure(Frame frame)
    {
        using var detector = new Denoiser(frame.Layout, Filter.Parse("detect"));
        byte[] mask = new byte[frame.Bytes.Length];
        detector.Process(frame.Bytes, mask);
        Noise = new NoiseReading(null, 1 - ((double)mask.AsSpan().Count((byte)0) / mask.Length));
        _nextMeasurement = Environment.TickCount64 + MeasureEveryMilliseconds;
    }
}
