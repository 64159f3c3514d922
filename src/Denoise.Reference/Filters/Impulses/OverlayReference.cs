namespace Denoise.Reference;

/// <summary>Knows the dots and gaps of text that a program drew on the picture, by the letters beside them.</summary>
internal static class OverlayReference
{
    private static readonly (int X, int Y)[] Window = [.. Patch.Offsets(16).Where(to => to.X < 16 && Math.Abs(to.Y) <= 8)];
    private static readonly (int X, int Y)[] Touching = [.. Patch.Offsets(1).Where(to => to != (0, 0))];

    public static bool Covers(Patch at)
    {
        if (at.Spacing > 1)
        {
            return false;
        }

        double[] levels = Array.ConvertAll(Window, to => at[to.X, to.Y]);
        double center = at.Center, paper = at.Square(8).Median();
        (int X, int Y)[] Where(Func<double, bool> holds) => [.. Window.Where((_, i) => holds(levels[i]))];
        (int X, int Y)[] Beyond(double distance) =>
            Where(level => distance > 0 ? level - paper >= distance : level - paper <= distance);

        // A clipped highlight has one level as drawn letters do, but fades out.
        var exact = Where(level => level == center);
        if (Letters(exact) is not null
            && Where(level => Math.Abs(level - center) <= Math.Abs(center - paper) / 2).Length <= 2 * exact.Length)
        {
            return true;
        }

        // A gap shows the paper, and its neighbours are the ink.
        double ink = (4 * Math.Abs(center - paper) > Math.Abs(at.Nearest - paper) ? center : at.Nearest) - paper;
        return Beyond(-ink / 4).Length <= 12
            && Where(level => Math.Abs(level - paper) <= Math.Abs(ink) / 4).Length >= Window.Length * 5 / 8
            && Letters(Beyond(ink / 2)) is { } strokes
            && strokes.Intersect(Beyond(ink * 13 / 16)).Count() >= Math.Max(6, strokes.Length / 4.0);
    }

    /// <summary>Whether the pixels that reach a level make strokes, of which one is near the centre.</summary>
    public static bool HasStrokes(Patch at, double level) =>
        Strokes([.. Window.Where(to => at[to.X, to.Y] >= level)]) is { } strokes
        && strokes.Any(to => to is { X: >= -8 and < 8, Y: >= -2 and <= 4 });

    // The pixels that touch two others, or null if scattered faults could make as many.
    private static (int X, int Y)[]? Strokes(HashSet<(int X, int Y)> ink)
    {
        (int X, int Y)[] strokes = [.. ink.Where(at => Touching.Count(to => ink.Contains((at.X + to.X, at.Y + to.Y))) >= 2)];
        return strokes.Length - 2 >= ink.Count * 6 / 16.0 ? strokes : null;
    }

    // The strokes, or null unless they are a line of text through the centre.
    private static (int X, int Y)[]? Letters((int X, int Y)[] pixels)
    {
        HashSet<(int X, int Y)> ink = [.. pixels];
        (int X, int Y)[] strokes = Strokes(ink) ?? [];
        int leftEdges = strokes.Count(at => !ink.Contains((at.X - 1, at.Y)));
        int topEdges = strokes.Count(at => !ink.Contains((at.X, at.Y - 1)));
        int blankRows = 17 - strokes.DistinctBy(at => at.Y).Count();
        bool isLine = leftEdges + topEdges >= 11 && blankRows >= 3
            && strokes.Any(at => at.Y is >= -2 and <= 4 && Math.Abs(at.X) <= 7) && HasTallThinStroke(ink)
            && !ink.Any(at => Enumerable.Range(0, 16).All(i => ink.Contains((at.X + (i % 4), at.Y + (i / 4)))));
        return isLine ? strokes : null;
    }

    // A star of five rows is solid in its middle, unless the window's side cuts it.
    private static bool HasTallThinStroke(HashSet<(int X, int Y)> ink)
    {
        static IEnumerable<(int X, int Y)> Round((int X, int Y) at) => Patch.Offsets(1).Select(to => (at.X + to.X, at.Y + to.Y));
        HashSet<(int X, int Y)> thin =
            [.. ink.Where(at => at.X is >= -14 and < 14).Except(ink.Where(at => Round(at).All(ink.Contains)).SelectMany(Round))];
        bool Descends((int X, int Y) at, int rows) => thin.Contains(at)
            && (rows == 1 || Enumerable.Range(at.X - 1, 3).Any(x => Descends((x, at.Y + 1), rows - 1)));
        return thin.Any(at => Descends(at, 5));
    }
}
