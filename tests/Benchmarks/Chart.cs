namespace Benchmarks;

/// <summary>The README's chart: each filter beside its peer, every pair on a scale of its own.</summary>
internal static class Chart
{
    private const int Left = 180, Longest = 400, PairHeight = 54;

    private static readonly (string Ours, string Peer)[] Pairs =
        [("median", Peers.Median), ("wiener", Peers.Bilateral3), ("auto", Peers.Bilateral5), ("video", Peers.Bilateral5)];

    public static string Svg(Func<Trial, double> time)
    {
        var bars = Pairs.SelectMany((pair, i) =>
        {
            double ours = time(new(pair.Ours)), peer = time(new(pair.Peer)), scale = Longest / Math.Max(ours, peer);
            int top = 44 + (i * PairHeight);
            return (string[])
                [Bar(top, $"EdgeDenoise {pair.Ours}", ours, scale, "#1a7f64"), Bar(top + 21, pair.Peer, peer, scale, "#a8b0b8")];
        });
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="680" height="{44 + (Pairs.Length * PairHeight)}"
                 font-family="sans-serif" font-size="13">
            <rect width="100%" height="100%" fill="#fff"/>
            <text x="12" y="24" font-weight="bold">A noisy 1080p grey frame on one x64 thread. Each pair has its own scale.</text>
            {string.Join('\n', bars)}
            </svg>

            """;
    }

    private static string Bar(int top, string name, double milliseconds, double scale, string color) =>
        $"""<text x="{Left - 8}" y="{top + 14}" text-anchor="end">{name}</text>"""
        + $"""<rect x="{Left}" y="{top}" width="{milliseconds * scale:F0}" height="18" fill="{color}"/>"""
        + $"""<text x="{Left + (milliseconds * scale) + 6:F0}" y="{top + 14}">{Table.Figure(milliseconds)} ms</text>""";
}
