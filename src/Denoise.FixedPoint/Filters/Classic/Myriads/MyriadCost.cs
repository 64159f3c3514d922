namespace Denoise.FixedPoint;

/// <summary>The myriad's cost Π (k² + (x − β)²) at a level β, as a key that sorts as the cost does.</summary>
/// <remarks>
/// The key is a float made of integers: an exponent above a mantissa of 21 bits (53 on 64-bit lanes). Samples, k and β share a
/// Q format in which each is below 2^15 (2^30), so that every term fits.
/// </remarks>
internal static class MyriadCost
{
    /// <summary>Π (floor + max(|x − level| − slack, 0)²). With a floor of k² and no slack, that is the cost itself.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Key<V>(ref Window<V> sorted, V level, V floor, V slack, bool hasSlack)
        where V : struct, ILanes<V>
    {
        // Mirrored samples are multiplied in mirrored order, so that the two sides of an exact tie get the same key.
        V product = Term(sorted.C, level, floor, slack, hasSlack, out V shifts);
        for (int i = 0; i < 4; i++)
        {
            V low = Term(sorted[i], level, floor, slack, hasSlack, out V lowShift);
            V high = Term(sorted[8 - i], level, floor, slack, hasSlack, out V highShift);
            product = Lane.MultiplyFractions(product, Lane.MultiplyFractions(low, high));
            shifts += lowShift + highShift;
        }

        V mantissa = V.Normalize(product, out V lastShift);
        return (mantissa >>> 10) - ((shifts + lastShift) << (V.Bits - 11));
    }

    [MethodImpl(AggressiveInlining)]
    private static V Term<V>(V sample, V level, V floor, V slack, bool hasSlack, out V shift)
        where V : struct, ILanes<V>
    {
        V distance = hasSlack ? V.Max(V.Distance(sample, level), slack) - slack : sample - level;
        return V.Normalize(floor + (distance * distance), out shift);
    }
}
