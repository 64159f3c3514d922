using static Denoise.FixedPoint.SourceTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Knows text that a program drew on the picture, such as a timestamp. No optics spread it, so its dots and the gaps in its
/// letters look like faults. The letters beside them tell them apart.
/// </summary>
internal static class Overlay
{
    /// <summary>Whether the centre is ink among letters, or the paper that shows through one.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static bool Covers<T>(in Neighborhood<T> at)
        where T : unmanaged
    {
        // Nothing draws on a mosaic.
        if (at.Spacing > 1)
        {
            return false;
        }

        int paperQ6 = at.Square(SensorRows<T>.Radius).MedianQ6;
        return IsInOneInk(at, paperQ6) || IsOnPlainPaper(at, paperQ6);
    }

    /// <summary>A quick look for strokes above a level, which spares nearly all impulses the dearer question.</summary>
    public static bool MayCover<T>(in Neighborhood<T> at, int leastInkQ6)
        where T : unmanaged
    {
        var ink = (leastInkQ6, Neighborhood<T>.BeyondAllQ6);
        return at.Spacing == 1 && at.HasStroke(ink, -MostRowsUnderStroke, MostRowsOverStroke) && default(Strokes).Trace(at, ink);
    }

    // Letters of exactly the centre's level may stand on any picture. A clipped highlight has one level too, but fades out.
    private static bool IsInOneInk<T>(in Neighborhood<T> at, int paperQ6)
        where T : unmanaged
    {
        int levelQ6 = at[0, 0], halfQ6 = Math.Abs(levelQ6 - paperQ6) / 2, inked = at.CountWithin((levelQ6, levelQ6));
        Strokes strokes = default;
        return inked >= FewestFullyInked && strokes.Trace(at, (levelQ6, levelQ6)) && strokes.AreLetters()
            && at.CountWithin((levelQ6 - halfQ6, levelQ6 + halfQ6)) <= MostHalfInkedPerInked * inked;
    }

    // Smoothed or noisy letters have many levels.
    private static bool IsOnPlainPaper<T>(in Neighborhood<T> at, int paperQ6)
        where T : unmanaged
    {
        int ownQ6 = at[0, 0] - paperQ6, nearestQ6 = at.MedianOfNearest() - paperQ6;
        int inkQ6 = ContrastPerPaperSlack * Math.Abs(ownQ6) > Math.Abs(nearestQ6) ? ownQ6 : nearestQ6;
        int slackQ6 = Math.Abs(inkQ6) / ContrastPerPaperSlack;
        var fullInk = Beyond(inkQ6 * FullInkQ4 / 16);
        Strokes strokes = default;
        return at.CountWithin(fullInk) >= FewestFullyInked
            && strokes.Trace(at, Beyond(inkQ6 / 2)) && strokes.AreLetters() && strokes.Reach(at, fullInk)
            && at.CountWithin((paperQ6 - slackQ6, paperQ6 + slackQ6)) >= LeastPaper
            && at.CountWithin(Beyond(-inkQ6 / ContrastPerPaperSlack)) <= MostBeyondPaper;

        // The levels that are at least this far from the paper, on the side that the sign gives.
        (int, int) Beyond(int distanceQ6) => distanceQ6 > 0
            ? (paperQ6 + distanceQ6, Neighborhood<T>.BeyondAllQ6)
            : (-Neighborhood<T>.BeyondAllQ6, paperQ6 + distanceQ6);
    }
}
