namespace Benchmarks;

/// <summary>What threads give the default filters, and the cheapest ones, which have the most to lose by them.</summary>
internal static class ThreadGain
{
    private static readonly (int Width, int Height)[] Sizes = [(320, 240), (640, 480), (1920, 1080), (4056, 3040)];

    private static readonly string[] Subjects = [Peers.Bilateral5, "video", "auto", Peers.Median, "median", "mean", "hot-pixels"];

    private static readonly int Threads = Math.Min(Environment.ProcessorCount, 4);

    public static IEnumerable<Trial> Trials =>
        from size in Sizes
        from subject in Subjects
        from threads in (int[])[1, Threads]
        select new Trial(subject, size.Width, size.Height, Threads: threads);

    public static string Section(Dictionary<Trial, double> milliseconds) => Table.Section(
        "What do more threads give?",
        $"This is the speed on {Threads} threads over the speed on one, for 8-bit grey frames.",
        ["filter", .. Sizes.Select(size => $"{size.Width}×{size.Height}")],
        from subject in Subjects
        let trials = Sizes.Select(size => new Trial(subject, size.Width, size.Height))
        let gains = trials.Select(trial => milliseconds[trial] / milliseconds[trial with { Threads = Threads }])
        select (string[])[new Trial(subject).Name, .. gains.Select(Table.Times)]);
}
