using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static Denoise.FixedPoint.SourceTuning;

namespace Denoise.FixedPoint;

/// <summary>What a halo must show beyond its shape, where impulses are known to be about. The default asks nothing.</summary>
/// <param name="LeastRaised">How many of the eight adjacent pixels must be raised.</param>
/// <param name="RaisedIfBright">The same for a centre so bright that all of its halo shows above the noise.</param>
/// <param name="Deviations">Its least light, in deviations of the noise.</param>
/// <param name="PerSpread">Its least light against the texture round it. A slope does not count.</param>
/// <param name="PerRange">The same by a measure that counts slopes and edges too, and that dense hot pixels do not spoil.</param>
/// <param name="HotInRing">How many bright pixels that measure passes over.</param>
internal readonly record struct HaloDemands(
    int LeastRaised, int RaisedIfBright, int Deviations, int PerSpread, int PerRange, int HotInRing)
{
    /// <summary>Whether impulses are so dense that they often give each other a halo's shape.</summary>
    public bool IsCrowded => LeastRaised > RaisedByShape;
}

/// <summary>
/// Tells a star, a glint or a distant lamp from a fault of one pixel. Optics spread a source over the adjacent pixels, of
/// whatever colour, and a fault leaves them at the background.
/// </summary>
/// <remarks>
/// The halo is the pixels in capitals round the centre, *. Each is compared with the median of the eight pixels of its own colour
/// that bear its letter, which lie symmetrically and so cancel a slope. Those marked o give the centre's background.
/// <code>
///     one channel          a mosaic
///                      . . . r . r . . .
///                      . . v c . c v . .
///     o o o o o        . r o . o . o r .
///     o C V C o        v c . C V C . c v
///     o R * R o        . . o R * R o . .
///     o C V C o        v c . C V C . c v
///     o o o o o        . r o . o . o r .
///                      . . v c . c v . .
///                      . . . r . r . . .
/// </code>
/// In one channel, the background of the centre serves the halo too.
/// </remarks>
internal static class CompactSource
{
    /// <summary>Those of one colour on the rim of a 9×9.</summary>
    public const int RingPixels = 16;

    /// <summary>Whether the centre is the peak or the flank of a source.</summary>
    /// <param name="at">The pixels.</param>
    /// <param name="noiseQ6">The deviation of the noise there.</param>
    /// <param name="demands">What else the halo must show.</param>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static bool Covers<T>(in Neighborhood<T> at, int noiseQ6, HaloDemands demands = default)
        where T : unmanaged
    {
        var square = at.Square(2);
        bool isMosaic = at.Spacing > 1, isCrowded = demands.IsCrowded;
        int own = square.GroundQ6(isCrowded);
        own = isMosaic ? own : (own + at.Mirrored(1, 2, 2, 1).GroundQ6(isCrowded)) / 2;
        int inRow = isMosaic ? at.Mirrored(1, 4, 3, 2).GroundQ6(isCrowded) : own;
        int excess = at[0, 0] - own;
        var halo = new Halo(excess, noiseQ6);
        int row = halo.Add(at[-1, 0] - inRow, weight: 2) + halo.Add(at[1, 0] - inRow, weight: 2);
        int leastAxis = Share(excess, LeastAxisQ4) - (AxisDeviations * noiseQ6);
        if (excess <= 0 || row < leastAxis)
        {
            return false;
        }

        int inColumn = isMosaic ? at.Mirrored(4, 1, 2, 3).GroundQ6(isCrowded) : own;
        int inCorners = isMosaic ? at.Mirrored(3, 1, 1, 3).GroundQ6(isCrowded) : own;
        int column = halo.Add(at[0, -1] - inColumn, weight: 2) + halo.Add(at[0, 1] - inColumn, weight: 2);
        int corners = halo.Add(at[-1, -1] - inCorners, weight: 1) + halo.Add(at[1, -1] - inCorners, weight: 1)
            + halo.Add(at[-1, 1] - inCorners, weight: 1) + halo.Add(at[1, 1] - inCorners, weight: 1);
        int axis = Math.Min(row, column), product = Math.Min(axis, excess) - Share(excess, CornerlessAxisQ4);

        // On a rough background, chance makes larger halos than noise alone does.
        int chance = SureHaloDeviations * Math.Max(noiseQ6, isCrowded ? 0 : square.SpreadQ6 / 2);
        int leastHalo = Math.Max(Share(excess, LeastHaloQ4), Math.Min(Share(excess, FaintHaloQ4), chance));
        return axis >= leastAxis
            && 16 * (corners + (CornerDeviations * noiseQ6)) >= CornerGainQ4 * product
            && halo.TwiceLight > (at.IsNegative ? Share(2 * leastHalo, DarkHaloQ4) : 2 * leastHalo)
            && halo.TwiceLight > 2 * demands.Deviations * noiseQ6
            && (!isCrowded || halo.HasRaised(excess > BrightDeviations * noiseQ6 ? demands.RaisedIfBright : demands.LeastRaised))
            && (demands.PerSpread == 0 || halo.TwiceLight > 2 * demands.PerSpread * at.Ring().SpreadQ6)
            && (demands.PerRange == 0 || halo.TwiceLight > 2 * demands.PerRange * RangeOfRing(at, own, demands.HotInRing));
    }

    // Without those that may be faults: the lowest, the highest few, and any at the centre's own level, as salt is.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static int RangeOfRing<T>(in Neighborhood<T> at, int groundQ6, int hot)
        where T : unmanaged
    {
        Span<Vector128<int>> ring = stackalloc Vector128<int>[RingPixels / 4];
        for (int i = 0, along = -4; along < 4; along += 2, i++)
        {
            var four = Vector128.Create(at[along, -4], at[4, along], at[-along, 4], at[-4, -along]);
            ring[i] = Vector128.ConditionalSelect(
                Vector128.Equals(four, Vector128.Create(at[0, 0])), Vector128.Create(groundQ6), four);
        }

        // The level of a rank is the least that no more pixels than that exceed. A sort would branch unpredictably.
        Vector128<int> high = Vector128.Create(int.MaxValue), low = high;
        foreach (var four in ring)
        {
            Vector128<int> exceeding = default;
            foreach (int level in MemoryMarshal.Cast<Vector128<int>, int>(ring))
            {
                exceeding -= Vector128.GreaterThan(Vector128.Create(level), four);
            }

            high = LeastOfRank(high, four, exceeding, hot);
            low = LeastOfRank(low, four, exceeding, RingPixels - 1 - MostDeadInRing);
        }

        return Least(high) - Least(low);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<int> LeastOfRank(Vector128<int> least, Vector128<int> levels, Vector128<int> exceeding, int rank) =>
        Vector128.ConditionalSelect(
            Vector128.GreaterThan(exceeding, Vector128.Create(rank)), least, Vector128.Min(least, levels));

    [MethodImpl(AggressiveInlining)]
    private static int Least(Vector128<int> four) => Math.Min(Math.Min(four[0], four[1]), Math.Min(four[2], four[3]));

    // A level of 23 bits times a share of 5 fits.
    [MethodImpl(AggressiveInlining)]
    private static int Share(int levelQ6, int shareQ4) => (levelQ6 * shareQ4) >> 4;

    /// <summary>Sums of how far the adjacent pixels rise above their backgrounds, in Q6.</summary>
    private struct Halo(int excess, int noise)
    {
        private readonly int _whollyRaised = Math.Max(Share(excess, RaisedQ4), RaisedDeviations * noise);
        private int _raised;

        public int TwiceLight { get; private set; }

        /// <summary>Counts a pixel, and returns what it adds to its axis.</summary>
        [MethodImpl(AggressiveInlining)]
        public int Add(int rise, int weight)
        {
            TwiceLight += weight * Math.Max(Math.Min(rise, Share(excess, MostRiseQ4)), -Share(excess, MostFallQ4));
            _raised += Math.Max(Math.Min(rise, _whollyRaised), 0);
            return Math.Max(rise, -AxisDeviations * noise);
        }

        public readonly bool HasRaised(int pixels) => 2 * _raised > ((2 * pixels) - 1) * _whollyRaised;
    }
}
