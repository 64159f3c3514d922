namespace Denoise.FixedPoint;

/// <summary>A lower bound on the myriad's cost Π (k² + (x − β)²) near a level β, as a key that sorts as the cost does.</summary>
/// <remarks>
/// The key is a float made of integers: an exponent above a mantissa of 21 bits (53 on 64-bit lanes). Samples, k and β share a Q format in
/// which each is below 2^15 (2^30 on 64-bit lanes), so that every term fits.
/// </remarks>
internal struct MyriadCost<V>
    where V : struct, ILanes<V>
{
    /// <summary>Ascending.</summary>
    public Window<V> Samples;

    /// <summary>Π (floor + max(|x − level| − slack, 0)²). With a floor of k² and no slack, that is the cost itself.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Key(V level, V floor, V slack)
    {
        // Mirrored samples are multiplied in mirrored order, so that the two sides of an exact tie get the same key.
        V product = Term(Samples[4], level, floor, slack, out V shifts);
        for (int i = 0; i < 4; i++)
        {
            V low = Term(Samples[i], level, floor, slack, out V lowShift);
            V high = Term(Samples[8 - i], level, floor, slack, out V highShift);
            product = Lane.MultiplyFractions(product, Lane.MultiplyFractions(low, high));
            shifts += lowShift + highShift;
        }

        V mantissa = V.Normalize(product, out V lastShift);
        return (mantissa >>> 10) - ((shifts + lastShift) << (V.Bits - 11));
    }

    [MethodImpl(AggressiveInlining)]
    private static V Term(V sample, V level, V floor, V slack, out V shift)
    {
        V distance = V.Max(V.Distance(sample, level), slack) - slack;
        return V.Normalize(floor + (distance * distance), out shift);
    }
}
