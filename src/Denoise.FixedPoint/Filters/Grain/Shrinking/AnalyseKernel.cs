using static Denoise.FixedPoint.Taps;

namespace Denoise.FixedPoint;

/// <summary>Splits a pair of rows into their bands, and adds up the bands' magnitudes for each pool.</summary>
internal static unsafe class AnalyseKernel<V, TOctave>
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Run(in RowPair pair, Tile tile)
    {
        byte* above = pair.Above, first = pair.First, second = pair.Second, below = pair.Below;
        byte* verticalSlopes = pair.Magnitudes[Pools.Vertical], verticalCurves = pair.Magnitudes[Pools.Vertical + 1];
        byte* horizontalSlopes = pair.Magnitudes[Pools.Horizontal], horizontalCurves = pair.Magnitudes[Pools.Horizontal + 1];
        byte* diagonals = pair.Magnitudes[Pools.Diagonal];
        var row = pair.NextBands;
        V sign = V.Of(SignBit);
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count)
        {
            var bands = new Bands<V>(row.At(x));
            Taps<V> a = Around(above + x), b = Around(first + x), c = Around(second + x), d = Around(below + x);

            Taps<V> upper = new(a.Low, b.Low, c.Low), lower = new(b.Low, c.Low, d.Low);
            Put(horizontalSlopes, x, bands.Keep(Band.SlopeLow, upper.Slope, lower.Slope));
            Put(horizontalCurves, x, bands.Keep(Band.CurveLow, upper.Curve, lower.Curve));

            Split(a.Slope ^ sign, b.Slope ^ sign, c.Slope ^ sign, d.Slope ^ sign, out upper, out lower);
            Put(verticalSlopes, x, bands.Keep(Band.LowSlope, upper.Low ^ sign, lower.Low ^ sign));
            V ofSlopes = V.AddOrFull(
                bands.Keep(Band.SlopeSlope, upper.Slope, lower.Slope), bands.Keep(Band.CurveSlope, upper.Curve, lower.Curve));

            Split(a.Curve ^ sign, b.Curve ^ sign, c.Curve ^ sign, d.Curve ^ sign, out upper, out lower);
            Put(verticalCurves, x, bands.Keep(Band.LowCurve, upper.Low ^ sign, lower.Low ^ sign));
            V ofCurves = V.AddOrFull(
                bands.Keep(Band.SlopeCurve, upper.Slope, lower.Slope), bands.Keep(Band.CurveCurve, upper.Curve, lower.Curve));
            Put(diagonals, x, V.Average(ofSlopes, ofCurves));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Taps<V> Around(byte* at) =>
        new(V.Load((short*)(at - TOctave.Step)), V.Load((short*)at), V.Load((short*)(at + TOctave.Step)));

    [MethodImpl(AggressiveInlining)]
    private static void Split(V above, V first, V second, V below, out Taps<V> upper, out Taps<V> lower) =>
        (upper, lower) = (new(above, first, second), new(first, second, below));
}
