namespace Denoise.Reference;

/// <summary>
/// Tells a star from a fault of one pixel by the light in the adjacent pixels. The library's <c>SourceTuning</c> explains the
/// numbers.
/// </summary>
internal static class CompactSourceReference
{
    /// <param name="at">The pixels.</param>
    /// <param name="sigma">The deviation of the noise there.</param>
    /// <param name="among">The impulses that were measured, or null to judge by the halo's shape alone.</param>
    public static bool Covers(Patch at, double sigma, KnownImpulses? among = null)
    {
        bool isCrowded = among?.Raised > 3, isMosaic = at.Spacing > 1;
        double Ground(double[] eight) => isCrowded ? eight[2] : eight.Median();
        double own = isMosaic ? Ground(at.Square(2)) : (Ground(at.Square(2)) + Ground(at.Mirrored((1, 2), (2, 1)))) / 2;
        double excess = at.Center - own;

        double[] Rises((int X, int Y)[] pixels, (int X, int Y)[] ground) =>
            [.. pixels.Select(to => at[to.X, to.Y] - (isMosaic ? Ground(at.Mirrored(ground)) : own))];
        if (excess <= 0)
        {
            return false;
        }

        double[] row = Rises([(-1, 0), (1, 0)], [(1, 4), (3, 2)]), column = Rises([(0, -1), (0, 1)], [(4, 1), (2, 3)]);
        double[] corners = Rises([(-1, -1), (1, -1), (-1, 1), (1, 1)], [(3, 1), (1, 3)]);

        // Optics spread light along both axes, and the corners hold their product.
        double Sum(double[] rises) => rises.Sum(rise => Math.Max(rise, -2 * sigma));
        double axis = Math.Min(Sum(row), Sum(column));
        bool hasShape = axis >= (excess / 8) - (2 * sigma)
            && Sum(corners) >= ((Math.Min(axis, excess) - (excess / 4)) / 4) - (4 * sigma);

        // No single pixel, which may be a second fault, counts for much.
        double Light(double[] rises) => rises.Sum(rise => Math.Clamp(rise, -excess / 8, excess / 4));
        double light = Light(row) + Light(column) + (Light(corners) / 2);
        double chance = 5 * Math.Max(sigma, isCrowded ? 0 : Patch.Spread(at.Square(2)) / 2);
        double least = Math.Max(excess * 5 / 16, Math.Min(excess / 2, chance)) * (at.Sign < 0 ? 1.5 : 1);

        if (!hasShape || light <= least || among is null)
        {
            return hasShape && light > least;
        }

        double wholly = Math.Max(excess / 16, 2 * sigma);
        double raised = row.Concat(column).Concat(corners).Sum(rise => Math.Clamp(rise, 0, wholly)) / wholly;
        int leastRaised = among.AreSalt ? among.Raised : Math.Min(among.Raised, excess > 64 * sigma ? 5 : 4);

        // Two measures of the texture on the rim of a 9×9.
        double spread = Patch.Spread(at.Opposites((4, -4), (4, -2), (4, 0), (4, 2), (4, 4), (2, 4), (0, 4), (-2, 4)));
        double[] ring =
        [
            .. Patch.Offsets(4, step: 2).Except(Patch.Offsets(2, step: 2)).Select(to => at[to.X, to.Y])
                .Select(level => level == at.Center ? own : level).Order(),
        ];
        double leastLight = among.AreSalt ? Math.Max(12 * sigma, 24 * (ring[^3] - ring[1]))
            : Math.Max(6 * sigma, isCrowded ? 4 * (ring[^among.InRing] - ring[1]) : (among.AreHotPixels ? 5 : 24) * spread);
        return light > leastLight && (!isCrowded || raised > leastRaised - 0.5);
    }
}

/// <param name="AreSalt">Whether they are salt and pepper, and not random levels or bit errors.</param>
/// <param name="AreHotPixels">Whether nearly all are bright.</param>
/// <param name="Raised">The number of raised neighbours that they seldom give each other.</param>
/// <param name="InRing">The same of the 16 pixels in a ring.</param>
internal sealed record KnownImpulses(bool AreSalt, bool AreHotPixels, int Raised, int InRing);
