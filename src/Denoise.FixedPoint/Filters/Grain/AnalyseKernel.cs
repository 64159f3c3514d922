using static Denoise.FixedPoint.Taps;

namespace Denoise.FixedPoint;

/// <summary>Splits a pair of rows into their bands, and pools the bands' magnitudes down the columns.</summary>
internal static unsafe class AnalyseKernel<V>
    where V : struct, ILanes<V>
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Run(in RowPair pair, Tile tile)
    {
        byte* above = pair.Above, first = pair.First, second = pair.Second, below = pair.Below, ring = pair.Bands;
        byte* pooled0 = pair.Pooled[0], pooled1 = pair.Pooled[1], pooled2 = pair.Pooled[2];
        byte* pooled3 = pair.Pooled[3], pooled4 = pair.Pooled[4];
        var pools = pair.Pools;
        V upright = V.Of(pools[Pool.UprightSlope].DecayQ15), level = V.Of(pools[Pool.LevelSlope].DecayQ15);
        V diagonal = V.Of(pools[Pool.Diagonal].DecayQ15), sign = V.Of(SignBit);
        V limit0 = V.Of(pools[0].TailLimit), limit1 = V.Of(pools[1].TailLimit), limit2 = V.Of(pools[2].TailLimit);
        V limit3 = V.Of(pools[3].TailLimit), limit4 = V.Of(pools[4].TailLimit);

        // Three or five of these add up within a short, and one alone is past the knee.
        V largest3 = V.Of(short.MaxValue / 3), largest5 = V.Of(short.MaxValue / 5);
        for (nint x = tile.Start, end = tile.End, step = pair.Step; x < end; x += 2 * V.Count)
        {
            var bands = new BandRing<V>(ring, x);
            nint left = x - step, right = x + step;
            Taps<V> a = Along<V>(above, left, x, right), b = Along<V>(first, left, x, right);
            Taps<V> c = Along<V>(second, left, x, right), d = Along<V>(below, left, x, right);

            Taps<V> upper = new(a.Low, b.Low, c.Low), lower = new(b.Low, c.Low, d.Low);
            PoolDown(pooled2, x, bands.Keep(Band.SlopeLow, upper.Slope, lower.Slope), level, limit2, largest5);
            PoolDown(pooled3, x, bands.Keep(Band.CurveLow, upper.Curve, lower.Curve), level, limit3, largest5);

            Split(a.Slope ^ sign, b.Slope ^ sign, c.Slope ^ sign, d.Slope ^ sign, out upper, out lower);
            PoolDown(pooled0, x, bands.Keep(Band.LowSlope, upper.Low ^ sign, lower.Low ^ sign), upright, limit0, largest3);
            V ofSlope = V.AddClamped(
                bands.Keep(Band.SlopeSlope, upper.Slope, lower.Slope), bands.Keep(Band.CurveSlope, upper.Curve, lower.Curve));

            Split(a.Curve ^ sign, b.Curve ^ sign, c.Curve ^ sign, d.Curve ^ sign, out upper, out lower);
            PoolDown(pooled1, x, bands.Keep(Band.LowCurve, upper.Low ^ sign, lower.Low ^ sign), upright, limit1, largest3);
            V ofCurve = V.AddClamped(
                bands.Keep(Band.SlopeCurve, upper.Slope, lower.Slope), bands.Keep(Band.CurveCurve, upper.Curve, lower.Curve));
            PoolDown(pooled4, x, V.AddClamped(ofSlope, ofCurve), diagonal, limit4, largest3);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Split(V above, V first, V second, V below, out Taps<V> upper, out Taps<V> lower) =>
        (upper, lower) = (new(above, first, second), new(first, second, below));

    // Both terms are under 2^15, so their sum fits unsigned.
    [MethodImpl(AggressiveInlining)]
    private static void PoolDown(byte* pooled, nint x, V magnitude, V decayQ15, V limit, V largest) =>
        Put(pooled, x, V.MinUnsigned(magnitude + V.Min(V.MultiplyQ15(At<V>(pooled, x), decayQ15), limit), largest));
}
