using static Denoise.FixedPoint.Taps;
using static Denoise.FixedPoint.TileRows;

namespace Denoise.FixedPoint;

/// <summary>Splits a pair of rows into their bands, and adds up the bands' magnitudes for each pool.</summary>
internal static unsafe class AnalyseKernel<V, TOctave>
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Run(in RowPair pair, in Tile tile)
    {
        var rows = pair.NextRows;
        byte* magnitudes = pair.Magnitudes.First + tile.Inset;
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count, magnitudes += 2 * V.Count)
        {
            var bands = new Bands<V, TOctave>(rows, x);
            var down = bands.OfLow();
            Put(magnitudes, Pools.Horizontal * Pitch, Size(down.Upper.Slope, down.Lower.Slope));
            Put(magnitudes, (Pools.Horizontal + 1) * Pitch, Size(down.Upper.Curve, down.Lower.Curve));

            down = bands.OfSlope();
            Put(magnitudes, Pools.Vertical * Pitch, Size(down.Upper.Low, down.Lower.Low));
            V ofSlopes = V.AddOrFull(Size(down.Upper.Slope, down.Lower.Slope), Size(down.Upper.Curve, down.Lower.Curve));

            down = bands.OfCurve();
            Put(magnitudes, (Pools.Vertical + 1) * Pitch, Size(down.Upper.Low, down.Lower.Low));
            V ofCurves = V.AddOrFull(Size(down.Upper.Slope, down.Lower.Slope), Size(down.Upper.Curve, down.Lower.Curve));
            Put(magnitudes, Pools.Diagonal * Pitch, V.Average(ofSlopes, ofCurves));
        }
    }

    /// <summary>The sum of a band's magnitudes in both rows, unsigned.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Size(V upper, V lower) => V.Abs(upper) + V.Abs(lower);
}
