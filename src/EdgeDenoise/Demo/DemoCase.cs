using System.Diagnostics;
using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;

namespace EdgeDenoise.Demo;

/// <summary>What one filter made of a noisy picture.</summary>
internal sealed record Restoration(string Filter, Frame Picture, double Psnr, TimeSpan Time);

/// <summary>One kind of noise, and every filter's attempt at it.</summary>
internal sealed record DemoCase(string Name, string Noise, Frame Noisy, double NoisyPsnr, IReadOnlyList<Restoration> Restorations)
{
    private const int TimedRuns = 5;

    /// <summary>The classic filters, and last the default.</summary>
    public static IReadOnlyList<string> Filters { get; } =
        ["median", "directional-median", "adaptive-sigma", "wiener", "almf", "auto"];

    public static IReadOnlyList<(string Name, string Spec)> Noises { get; } =
    [
        ("grain", "gaussian:15"),
        ("low-light", "shot:40"),
        ("salt-and-pepper", "salt-pepper:0.3"),
        ("random-impulses", "impulse:0.15"),
        ("bit-errors", "bit-errors:0.005"),
        ("heavy-tails", "alpha-stable:1.2:8"),
        ("mixed", "gaussian:15,salt-pepper:0.1"),
    ];

    public Restoration Auto => Restorations[^1];

    public Restoration BestClassic => Restorations.SkipLast(1).MaxBy(restoration => restoration.Psnr)!;

    public static DemoCase Run(Frame original, string name, string noise)
    {
        var clean = original.ToPicture();
        var noisy = original.Corrupted(NoiseChain.Parse(noise), seed: 1);
        Restoration[] restorations = [.. Filters.Select(filter => Restore(noisy, filter, clean))];
        return new(name, noise, noisy, Metrics.Psnr(clean, noisy.ToPicture()), restorations);
    }

    private static Restoration Restore(Frame noisy, string filter, ReferencePicture clean)
    {
        using var denoiser = new Denoiser(noisy.Layout, Filter.Parse(filter));
        var restored = new Frame(noisy.Layout);
        denoiser.Process(noisy.Bytes, restored.Bytes);

        // Timed as later frames of a video, once the first has paid for the noise estimate.
        byte[] scratch = new byte[noisy.Bytes.Length];
        var fastest = Enumerable.Range(0, TimedRuns).Min(_ =>
        {
            long start = Stopwatch.GetTimestamp();
            denoiser.Process(noisy.Bytes, scratch);
            return Stopwatch.GetElapsedTime(start);
        });
        return new Restoration(filter, restored, Metrics.Psnr(clean, restored.ToPicture()), fastest);
    }
}
