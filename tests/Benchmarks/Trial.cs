using Denoise.FixedPoint;
using EdgeDenoise.Verifying;

namespace Benchmarks;

/// <summary>One thing to time: a filter chain of ours, or a <see cref="Peers"/> name, on one kind of frame.</summary>
public sealed record Trial(
    string Subject, int Width = 1920, int Height = 1080, int Bits = 8, int Threads = 1, string Noise = Trial.Grain)
{
    public const string Grain = "gaussian:sigma=15", Mixed = "gaussian:sigma=15,salt-pepper:density=0.1";

    public static IReadOnlyList<(int Width, int Height)> Sizes { get; } = [(640, 480), (1920, 1080), (4056, 3040)];

    public static IReadOnlyList<string> Filters { get; } = [.. FilterCatalog.SelfContained, "soft-sigma:sigma=15"];

    /// <summary>The filters whose time depends on impulses.</summary>
    public static IReadOnlyList<string> ImpulseDependent { get; } = ["auto", "impulse", "directional-median", "almf"];

    /// <summary>Everything on 1080p. The other sizes leave out what takes seconds a frame.</summary>
    public static IEnumerable<Trial> All =>
    [
        .. from size in Sizes
           from bits in (int[])[8, 16]
           from subject in Peers.Names(bits).Concat(Filters)
           from threads in new[] { 1, Environment.ProcessorCount }.Distinct()
           where size.Width <= 1920 || subject is not ("myriad" or "almf")
           select new Trial(subject, size.Width, size.Height, bits, threads),
        .. ImpulseDependent.Select(filter => new Trial(filter, Noise: Mixed)),
        new(Peers.NonLocalMeans),
    ];

    public bool IsPeer => !Filters.Contains(Subject);

    public FrameLayout Layout => new(Width, Height, Bits == 8 ? PixelFormat.Gray8 : PixelFormat.Gray16);

    public override string ToString() => $"{Subject} {Width}x{Height} {Bits}-bit x{Threads}{(Noise == Grain ? "" : " mixed")}";
}
