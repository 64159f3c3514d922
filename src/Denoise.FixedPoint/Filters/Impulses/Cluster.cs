using static Denoise.FixedPoint.SourceTuning;

namespace Denoise.FixedPoint;

/// <summary>Pixels of one colour that touch. Faults make small clusters, and lines and shapes make large ones.</summary>
internal static class Cluster
{
    /// <summary>The centre and the pixels above a level that it touches, or they do, up to one past the largest.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static int SizeAbove<T>(in Neighborhood<T> at, int levelQ6)
        where T : unmanaged
    {
        Span<(int X, int Y)> members = stackalloc (int, int)[LargestCluster];
        members[0] = (0, 0);
        int count = 1;
        for (int asked = 0, step = at.Spacing; asked < count; asked++)
        {
            for (int y = members[asked].Y - step; y <= members[asked].Y + step; y += step)
            {
                for (int x = members[asked].X - step; x <= members[asked].X + step; x += step)
                {
                    if (at[x, y] <= levelQ6 || !at.Holds(x, y) || Contains(members[..count], x, y))
                    {
                        continue;
                    }

                    if (count == LargestCluster)
                    {
                        return count + 1;
                    }

                    members[count++] = (x, y);
                }
            }
        }

        return count;
    }

    private static bool Contains(ReadOnlySpan<(int X, int Y)> members, int x, int y)
    {
        foreach (var member in members)
        {
            if (member.X == x && member.Y == y)
            {
                return true;
            }
        }

        return false;
    }
}
