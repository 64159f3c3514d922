using EdgeDenoise.Frames;
using EdgeDenoise.Verifying;

namespace Benchmarks;

/// <summary>A ratio of two times that must be at least, or at most, a limit.</summary>
internal sealed record Target(string Subject, string Goal, double Limit, bool IsCeiling, Func<Func<Trial, double>, double> Ratio)
{
    public string Judge(Func<Trial, double> time) => Ratio(time) is var ratio && double.IsNaN(ratio) ? ""
        : (IsCeiling ? ratio <= Limit : ratio >= Limit) ? $"{ratio:F2}"
        : $"**{ratio:F2}**";
}

internal static class Targets
{
    public static IEnumerable<Target> All =>
    [
        Faster(new("median"), Peers.Median, 1.3),
        Faster(new("median", Bits: 16), Peers.Median, 1.3),
        Faster(new("mean"), Peers.Blur, 1.3),
        .. new Trial[]
        {
            new("weighted-median"), new("center-weighted-median"), new("switching-median"), new("directional-median"),
            new("directional-median", Noise: Trial.Mixed), new("detect"), new("hot-pixels"),
        }.Select(one => Within(one, "median", 5)),
        .. new[]
        {
            "sigma", "k-sigma", "modified-k-sigma", "adaptive-sigma", "soft-sigma", "soft-sigma:sigma=15", "conditional-median",
            "wiener", "mean-wiener", "alsaf", "perona-malik",
        }.Select(filter => Faster(new(filter), Peers.Bilateral3, 2)),
        Within(new("almf"), Peers.Bilateral3, 10),
        Within(new("almf", Noise: Trial.Mixed), Peers.Bilateral3, 10),
        Faster(new("auto"), Peers.Bilateral5, 2),
        Faster(new("auto", Noise: Trial.Mixed), Peers.Bilateral5, 2),
        Faster(new("auto"), Peers.NonLocalMeans, 100),
        new("`auto`", "all threads: ≥ 1.7× as fast as one", 1.7, false, time => Gain(time, new("auto"))),
        new("the filter that gains least", "all threads: ≥ 1× as fast as one", 1, false, time =>
            Ours.Select(one => Gain(time, one)).Where(double.IsFinite).Min()),
        new("the filter that loses most", "12 MP: time a pixel ≤ 1.3× that at 1080p, or than a copy loses", 1.3, true, time =>
            Ours.Select(one => Loss(time, one)).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Max()
                / Math.Max(1, Loss(time, new(Peers.Copy)))),
    ];

    private static IEnumerable<Trial> Ours => Trial.Filters.Select(filter => new Trial(filter));

    private static double Gain(Func<Trial, double> time, Trial one) =>
        time(one) / time(one with { Threads = Environment.ProcessorCount });

    private static double Loss(Func<Trial, double> time, Trial one) =>
        time(one with { Width = 4056, Height = 3040 }) / (4056 * 3040) / (time(one) / (one.Width * one.Height));

    private static Target Faster(Trial ours, string peer, double times) =>
        new(Name(ours), $"≥ {times}× as fast as {peer}", times, false, time => time(new(peer, Bits: ours.Bits)) / time(ours));

    private static Target Within(Trial ours, string other, double times) =>
        new(Name(ours), $"≤ {times}× the time of {other}", times, true, time => time(ours) / time(new(other)));

    private static string Name(Trial one) =>
        $"`{one.Subject}`{(one.Bits == 8 ? "" : ", 16 bits")}{(one.Noise == Trial.Grain ? "" : ", with impulses")}";
}
