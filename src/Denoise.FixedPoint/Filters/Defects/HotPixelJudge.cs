using static Denoise.FixedPoint.HotPixelTuning;

namespace Denoise.FixedPoint;

/// <summary>Decides about one pixel that stands out. A cold pixel is judged as a hot one of the negative.</summary>
internal readonly struct HotPixelJudge(HotPixelOptions options)
{
    private readonly long _deviationsQ4 = (long)((16 * options.Deviations) + 0.5);

    /// <summary>The level that replaces a defect, or null if the pixel is none.</summary>
    /// <param name="at">The pixels, negated if the centre is dark.</param>
    /// <param name="noiseQ6">The deviation of the noise there.</param>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public int? Defect<T>(in Neighborhood<T> at, int noiseQ6)
        where T : unmanaged
    {
        var ground = at.Square(at.Spacing);
        int excessQ6 = at[0, 0] - ground.MedianQ6;
        bool isLone = excessQ6 > LeastExcessPerBend * at.Bend() && ExcessPerLead * (at[0, 0] - ground.HighestQ6) > excessQ6;
        if (!StandsOut(excessQ6, noiseQ6) || (!isLone && 16 * excessQ6 <= LeastExcessPerSpreadQ4 * ground.SpreadQ6))
        {
            return null;
        }

        // The questions that are quick and most often spare a pixel come first. At the frame's edge a neighbour may be the
        // pixel's own mirror image.
        int halfwayQ6 = ground.MedianQ6 + (excessQ6 / 2), step = at.Spacing;
        bool isTouched = !isLone && ground.HighestQ6 > halfwayQ6, isFaint = !StandsOut(excessQ6, ClusterExcessFactor * noiseQ6);
        if ((isTouched && isFaint && at.Holds(-step, -step) && at.Holds(step, step))
            || (options.SparesTexture && !isLone && CountStrays(at, ground.MedianQ6, noiseQ6) >= SourceTuning.LargestCluster))
        {
            return null;
        }

        int cluster = isTouched ? Cluster.SizeAbove(at, halfwayQ6) : 1;
        if (cluster > SourceTuning.LargestCluster || (cluster > 1 && isFaint)
            || (options.SparesTexture && Texture.Surrounds(at, ground.MedianQ6, noiseQ6, LeastStepQ4(at, ground, excessQ6))
                && (cluster > 1 || IsRough(at, excessQ6)))
            || CompactSource.Covers(at, noiseQ6) || Overlay.Covers(at))
        {
            return null;
        }

        // Half of the nearest four may be defects of the same cluster.
        return cluster == 1 ? at.MedianOfNearest() : ground.MedianQ6;
    }

    /// <summary>
    /// The level that replaces a 3×3 dot, or null if the pixel is not the middle of one. Demosaicing spreads a defect as optics
    /// spread a star, but in one colour alone.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public int? Dot<T>(in Neighborhood<T> at, in Neighborhood<T> second, in Neighborhood<T> third, int noiseQ6)
        where T : unmanaged
    {
        int groundQ6 = at.Square(2).MedianQ6, excessQ6 = at[0, 0] - groundQ6;
        var rim = at.Square(1);
        if (!StandsOut(excessQ6, DotExcessFactor * noiseQ6) || !StandsOut(at[0, 0] - rim.MedianQ6, noiseQ6)
            || at[0, 0] - rim.MedianQ6 <= rim.SpreadQ6 || CountAbove(at, 1, at[0, 0]) > 0
            || DotExcessPerSide * (at.MedianOfNearest() - groundQ6) <= excessQ6
            || CountAbove(at, 2, groundQ6 + (excessQ6 / DotExcessPerRaised)) > MostRaisedRoundDot)
        {
            return null;
        }

        bool isOneColor = Light(at) > LeastColorRatio * Math.Max(Math.Max(Light(second), Light(third)), 0);
        bool isDot = isOneColor && !Texture.Surrounds(at, groundQ6, Math.Max(noiseQ6, excessQ6 >> DotTextureShift), DotStepQ4)
            && !Overlay.Covers(at);
        return isDot ? groundQ6 : null;
    }

    // A defect leaves a neighbour at the ground, unless that is one too, and it does not repeat two pixels away as a colour of
    // an unmarked mosaic does. Any other speck may belong to smooth ground as well.
    private static int LeastStepQ4<T>(in Neighborhood<T> at, in Middle ground, int excessQ6)
        where T : unmanaged
    {
        int riseQ10 = 16 * (ground.HighestQ6 - ground.MedianQ6), stepQ10 = TextureStepQ4 * excessQ6;
        bool isSpread = riseQ10 > stepQ10 && riseQ10 < PeerQ4 * excessQ6;
        return isSpread || 16 * (at.Square(2).SixthQ6 - ground.MedianQ6) > stepQ10 ? 0 : TextureStepQ4;
    }

    // The twist of a 2×2 cell is 0 on a slope and small on a smooth edge, as in a thermal picture.
    private static bool IsRough<T>(in Neighborhood<T> at, int excessQ6)
        where T : unmanaged
    {
        int rough = 0, step = at.Spacing;
        for (int y = -2 * step; y <= step; y += step)
        {
            // The middle four cells hold the centre.
            for (int x = -2 * step; x <= step; x += y == -2 * step || y == step ? step : 3 * step)
            {
                int twistQ6 = at[x, y] - at[x + step, y] - at[x, y + step] + at[x + step, y + step];
                rough += LeastExcessPerRoughness * Math.Abs(twistQ6) >= excessQ6 ? 1 : 0;
            }
        }

        return rough >= RoughCells;
    }

    // Of the eight neighbours. A cluster of defects accounts for two.
    private static int CountStrays<T>(in Neighborhood<T> at, int groundQ6, int noiseQ6)
        where T : unmanaged
    {
        int strays = 0, step = at.Spacing;
        for (int y = -step; y <= step; y += step)
        {
            for (int x = -step; x <= step; x += y == 0 ? 2 * step : step)
            {
                strays += Math.Abs(at[x, y] - groundQ6) > TextureDeviations * noiseQ6 ? 1 : 0;
            }
        }

        return strays;
    }

    // Of the pixels on the rim of a square.
    private static int CountAbove<T>(in Neighborhood<T> at, int radius, int levelQ6)
        where T : unmanaged
    {
        int count = 0;
        for (int y = -radius; y <= radius; y++)
        {
            for (int x = -radius; x <= radius; x += Math.Abs(y) == radius ? 1 : 2 * radius)
            {
                count += at[x, y] > levelQ6 ? 1 : 0;
            }
        }

        return count;
    }

    // Over five pixels, as a lens may put a star's colours a pixel apart.
    private static int Light<T>(in Neighborhood<T> at)
        where T : unmanaged => at[0, 0] + at[-1, 0] + at[1, 0] + at[0, -1] + at[0, 1] - (5 * at.Square(2).MedianQ6);

    private bool StandsOut(int excessQ6, int noiseQ6) => 16L * excessQ6 > _deviationsQ4 * noiseQ6;
}
