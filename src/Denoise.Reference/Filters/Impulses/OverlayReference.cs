namespace Denoise.Reference;

/// <summary>Knows the dots and gaps of text that a program drew on the picture, by the letters beside them.</summary>
internal static class OverlayReference
{
    private static readonly (int X, int Y)[] Window = [.. Patch.Offsets(8).Where(to => to.X < 8)];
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

        // A gap shows the paper, and its neighbours are the ink.
        double ink = (12 * Math.Abs(center - paper) > Math.Abs(at.Nearest - paper) ? center : at.Nearest) - paper;
        return IsLettering(Where(level => level == center))
            || (Beyond(ink * 14 / 16).Length >= 6 && Beyond(-ink / 12).Length <= 2
                && Where(level => Math.Abs(level - paper) <= Math.Abs(ink) / 12).Length >= Window.Length / 2
                && IsLettering(Beyond(ink / 2)));
    }

    private static bool IsLettering((int X, int Y)[] pixels)
    {
        HashSet<(int X, int Y)> ink = [.. pixels];
        (int X, int Y)[] strokes = [.. ink.Where(at => Touching.Count(to => ink.Contains((at.X + to.X, at.Y + to.Y))) >= 2)];
        int[] leftEdges = [.. strokes.Where(at => !ink.Contains((at.X - 1, at.Y))).CountBy(at => at.Y).Select(row => row.Value)];
        int topEdges = strokes.Count(at => !ink.Contains((at.X, at.Y - 1)));
        int blankRows = 17 - strokes.DistinctBy(at => at.Y).Count();
        return leftEdges.Sum() + topEdges >= 11 && leftEdges.Count(edges => edges > 1) >= 2
            && blankRows >= 3 && strokes.Length >= ink.Count * 9 / 16.0
            && !ink.Any(at => Enumerable.Range(0, 16).All(i => ink.Contains((at.X + (i % 4), at.Y + (i / 4)))));
    }
}
