using System.Numerics;
using static Denoise.FixedPoint.SourceTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Knows text that a program drew on the picture, such as a timestamp. No optics spread it, so its dots and the gaps in its
/// letters look like faults. The letters beside them tell them apart.
/// </summary>
internal static class Overlay
{
    private const int WindowRows = (2 * SensorRows<byte>.Radius) + 1;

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

        // Letters of exactly the centre's level may stand on any picture.
        int levelQ6 = at[0, 0];
        if (IsLettering(at, (levelQ6, levelQ6)))
        {
            return true;
        }

        // Smoothed letters have many levels, so they must stand on plain paper.
        int paperQ6 = at.Square(SensorRows<T>.Radius).MedianQ6, nearestQ6 = at.MedianOfNearest() - paperQ6;
        int inkQ6 = ContrastPerPaperSlack * Math.Abs(levelQ6 - paperQ6) > Math.Abs(nearestQ6) ? levelQ6 - paperQ6 : nearestQ6;
        int slackQ6 = Math.Abs(inkQ6) / ContrastPerPaperSlack;
        return at.CountWithin((paperQ6 - slackQ6, paperQ6 + slackQ6)) >= LeastPaper
            && at.CountWithin(Beyond(inkQ6 * FullInkQ4 / 16)) >= FewestFullyInked
            && at.CountWithin(Beyond(-inkQ6 / ContrastPerPaperSlack)) <= MostBeyondPaper
            && IsLettering(at, Beyond(inkQ6 / 2));

        // The levels that are at least this far from the paper, on the side that the sign gives.
        (int, int) Beyond(int distanceQ6) => distanceQ6 > 0
            ? (paperQ6 + distanceQ6, Neighborhood<T>.BeyondAllQ6)
            : (-Neighborhood<T>.BeyondAllQ6, paperQ6 + distanceQ6);
    }

    private static bool IsLettering<T>(in Neighborhood<T> at, (int, int) inkLevels)
        where T : unmanaged
    {
        // A pixel has two edges at most.
        int inked = at.CountWithin(inkLevels);
        if (2 * inked < FewestStrokeEdges)
        {
            return false;
        }

        Span<uint> ink = stackalloc uint[WindowRows];
        at.MarkWithin(inkLevels, ink);
        return IsLettering(ink, inked);
    }

    // Most pixels of a line of text touch two others, it has much edge, it ends above and below, and it has no area. Scattered
    // faults, a star, a wire and a saturated patch each fail one of these.
    private static bool IsLettering(ReadOnlySpan<uint> ink, int inked)
    {
        int strokePixels = 0, leftEdges = 0, topEdges = 0, blankRows = 0, crossedRows = 0;
        for (int y = 0; y < ink.Length; y++)
        {
            uint above = y > 0 ? ink[y - 1] : 0, row = ink[y], below = y + 1 < ink.Length ? ink[y + 1] : 0, once = 0, twice = 0;
            foreach (uint neighbor in (ReadOnlySpan<uint>)
                [above << 1, above, above >> 1, row << 1, row >> 1, below << 1, below, below >> 1])
            {
                twice |= once & neighbor;
                once |= neighbor;
            }

            uint stroke = row & twice;
            strokePixels += BitOperations.PopCount(stroke);
            blankRows += stroke == 0 ? 1 : 0;
            int crossed = BitOperations.PopCount(stroke & ~(row << 1));
            leftEdges += crossed;
            crossedRows += crossed > 1 ? 1 : 0;
            topEdges += BitOperations.PopCount(stroke & ~above);
        }

        return leftEdges + topEdges >= FewestStrokeEdges && crossedRows >= FewestRowsOfTwoStrokes && blankRows >= FewestBlankRows
            && 16 * strokePixels >= LeastStrokeShareQ4 * inked && !HasArea(ink);
    }

    private static bool HasArea(ReadOnlySpan<uint> ink)
    {
        for (int top = 0; top + AreaSide <= ink.Length; top++)
        {
            uint corners = uint.MaxValue;
            foreach (uint row in ink.Slice(top, AreaSide))
            {
                corners &= row;
            }

            for (int i = 1; i < AreaSide; i++)
            {
                corners &= corners >> 1;
            }

            if (corners != 0)
            {
                return true;
            }
        }

        return false;
    }
}
