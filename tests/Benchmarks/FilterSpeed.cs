using Denoise.FixedPoint;

namespace Benchmarks;

/// <summary>Every filter on one thread, under the OpenCV function that a user would otherwise call.</summary>
internal static class FilterSpeed
{
    private static readonly string[] ImpulseDependent = ["auto", "impulse", "directional-median", "almf"];

    public static IEnumerable<Trial> Trials => Groups.SelectMany(group => group).SelectMany(Depths);

    /// <summary>Each starts with its peer.</summary>
    private static IEnumerable<Trial[]> Groups =>
        from peer in (string[])[Peers.Bilateral5, Peers.NonLocalMeans, Peers.Median, Peers.Blur, Peers.Bilateral3]
        select (Trial[])[new(peer), .. FilterCatalog.SelfContained.Where(filter => PeerOf(filter) == peer).SelectMany(Noises)];

    public static string Section(Dictionary<Trial, double> milliseconds) => Table.Section(
        "How fast is each filter?",
        "These are milliseconds for a 1080p grey frame on one thread. Each filter stands under the bold OpenCV function that it\n"
        + "is compared with, at 8 bits. OpenCV has no bilateral filter for 16 bits.",
        ["filter", "8 bits", "speed against OpenCV", "16 bits"],
        from trials in Groups
        from trial in trials
        select (string[])
        [
            trial.IsPeer ? $"**{trial.Name}**" : trial.Name,
            Table.Figure(milliseconds[trial]),
            trial.IsPeer ? "" : Table.Times(milliseconds[trials[0]] / milliseconds[trial]),
            Depths(trial) is [_, var deep] ? Table.Figure(milliseconds[deep]) : "",
        ]);

    private static string? PeerOf(string filter) => filter switch
    {
        "copy" => null,
        "auto" or "video" or "grain" or "stripes" => Peers.Bilateral5,
        "mean" => Peers.Blur,
        "impulse" or "hot-pixels" or "detect" => Peers.Median,
        _ => filter.EndsWith("median", StringComparison.Ordinal) ? Peers.Median : Peers.Bilateral3,
    };

    private static Trial[] Noises(string filter) =>
        ImpulseDependent.Contains(filter) ? [new(filter), new(filter, Noise: Scene.Mixed)] : [new(filter)];

    private static Trial[] Depths(Trial trial) =>
        trial.Noise == Scene.Grain && trial.Subject is not (Peers.Bilateral3 or Peers.Bilateral5 or Peers.NonLocalMeans)
            ? [trial, trial with { Bits = 16 }]
            : [trial];
}
