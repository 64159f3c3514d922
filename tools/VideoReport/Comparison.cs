namespace VideoReport;

/// <summary>
/// Sets <c>video</c> and <c>auto</c>, with no settings, beside ffmpeg's temporal filters at their best of nine.
/// </summary>
internal static class Comparison
{
    private const string Noise = "gaussian:20";
    private const int StillFrames = 48, VisibleChange = 2;

    private static readonly string[] Names =
        ["fixed-akiyo", "fixed-street", "fixed-tennis", "moving-foliage", "moving-foreman", "moving-mobile"];

    private static readonly string[] Hqdn3d =
        [.. from space in (int[])[12, 24, 40] from time in (int[])[20, 40, 70] select $"hqdn3d={space}:{space}:{time}:{time}"];

    private static readonly string[] Atadenoise =
    [
        .. from limit in (double[])[0.6, 1.5, 5]
           from frames in (int[])[5, 9, 25]
           select $"atadenoise=0a=0.3:1a=0.3:2a=0.3:0b={limit}:1b={limit}:2b={limit}:s={frames}",
    ];

    public static void Print(string folder)
    {
        Console.WriteLine($"| {Noise} | noisy | hqdn3d | atadenoise | `auto` | `video` |\n|---|---:|---:|---:|---:|---:|");
        List<double[]> kilobytes = [];
        foreach (string name in Names)
        {
            var clean = Clip.Read(Path.Combine(folder, $"{name}.y4m"));
            var results = Results(clean);
            PrintRow($"{name}, luma PSNR in dB", results.Select(result => $"{result.Luma.Psnr(clean.Luma):F1}"));
            kilobytes.Add([.. results.Select(result => Ffmpeg.H264Bytes(result) / 1000.0)]);
        }

        foreach (var (index, three) in kilobytes.Chunk(3).Index())
        {
            string kind = index == 0 ? "fixed" : "moving";
            PrintRow($"the {kind} clips as H.264 at CRF 23, kB",
                three[0].Select((_, filter) => $"{three.Sum(row => row[filter]):F0}"));
        }

        var street = Clip.Read(Path.Combine(folder, "fixed-street.y4m"));
        var still = Results(street with { Frames = [.. Enumerable.Repeat(street.Frames[0], StillFrames)] });
        PrintRow("a still scene: pixels that change", still.Select(result => $"{100 * Changing(result, 0):F1}%"));
        PrintRow($"those that change by over {VisibleChange} levels",
            still.Select(result => $"{100 * Changing(result, VisibleChange):F1}%"));
    }

    private static void PrintRow(string name, IEnumerable<string> cells) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");

    private static Clip[] Results(Clip clean)
    {
        var noisy = clean.With(Noise);
        Clip Best(string[] filters) =>
            filters.Select(filter => Ffmpeg.Filter(noisy, filter)).MaxBy(result => result.Luma.Psnr(clean.Luma))!;

        return [noisy, Best(Hqdn3d), Best(Atadenoise), noisy.Through("auto"), noisy.Through("video")];
    }

    /// <summary>
    /// The share of luma that changes by more than some levels from frame to frame, in the clip's third quarter.
    /// </summary>
    /// <remarks>By then the filters have settled, and atadenoise still has all the later frames that it looks at.</remarks>
    private static double Changing(Clip clip, int levels) => Enumerable.Range(StillFrames / 2, StillFrames / 4)
        .SelectMany(t => clip[t].Samples.Zip(clip[t - 1].Samples, (now, before) => Math.Abs(now - before) > levels ? 1 : 0))
        .Average();
}
