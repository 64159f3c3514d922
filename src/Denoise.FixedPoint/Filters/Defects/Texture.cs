using System.Runtime.Intrinsics;
using static Denoise.FixedPoint.HotPixelTuning;

namespace Denoise.FixedPoint;

/// <summary>Tells ground that may have made a speck from ground that is calm or smooth.</summary>
internal static class Texture
{
    private const int Radius = SensorRows<byte>.Radius;

    /// <summary>
    /// Asks every other pixel of every other row, which in a mosaic have the centre's colour. Leaving out the centre's column
    /// makes a row one vector.
    /// </summary>
    /// <param name="at">The pixels, negated if the centre is dark.</param>
    /// <param name="groundQ6">The level that the centre stands out from.</param>
    /// <param name="noiseQ6">The deviation of the noise there.</param>
    /// <param name="stepQ4">The share of the centre's excess by which a pixel must differ from the next inward.</param>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static bool Surrounds<T>(in Neighborhood<T> at, int groundQ6, int noiseQ6, int stepQ4)
        where T : unmanaged
    {
        int excessQ6 = at[0, 0] - groundQ6, levelQ6 = Math.Abs(groundQ6), limitQ6 = TextureDeviations * noiseQ6;
        Vector128<ushort> lowest = RoundedUp(levelQ6 - limitQ6), highest = RoundedUp((levelQ6 + limitQ6) & -64);
        Vector128<ushort> steep = RoundedUp((excessQ6 * stepQ4) >> 4), peer = RoundedUp(levelQ6 + ((excessQ6 * PeerQ4) >> 4));
        var isLeft = Vector128.LessThan(Vector128<ushort>.Indices, Vector128.Create((ushort)(Radius / 2)));

        // A mask is −1, so subtracting one counts it.
        Vector128<ushort> strays = default, peers = default;
        for (int y = -Radius; y <= Radius; y += 2)
        {
            int inward = y - (2 * Math.Sign(y));
            Vector128<ushort> left = at.EveryOther(-Radius, y), right = at.EveryOther(2 - Radius, y);
            var row = Vector128.ConditionalSelect(isLeft, left, right);
            var inner = Vector128.ConditionalSelect(isLeft, at.EveryOther(-Radius, inward), at.EveryOther(2 - Radius, inward));
            var isStray = (Vector128.LessThan(row, lowest) | Vector128.GreaterThan(row, highest))
                & Vector128.GreaterThanOrEqual(Vector128.Max(Distance(left, right), Distance(row, inner)), steep);
            (strays, peers) = (strays - isStray, peers - (isStray & Vector128.GreaterThanOrEqual(row, peer)));
        }

        // Dead pixels are never so dense that they need leaving out, as hot ones are.
        int mayBeHot = at.IsNegative ? 0 : Math.Min((int)Vector128.Sum(peers), MostPeers);
        return Vector128.Sum(strays) - mayBeHot >= FewestTexturePixels;
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<ushort> RoundedUp(int levelQ6) =>
        Vector128.Create((ushort)Math.Clamp((levelQ6 + 63) >> 6, 0, ushort.MaxValue));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<ushort> Distance(Vector128<ushort> a, Vector128<ushort> b) =>
        Vector128.Max(a, b) - Vector128.Min(a, b);
}
