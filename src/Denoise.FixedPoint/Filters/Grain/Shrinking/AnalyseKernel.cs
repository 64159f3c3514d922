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
        V largestTilt = V.Of(pair.Pools->LargestTilt), leastTilt = V.Of(-pair.Pools->LargestTilt);
        for (nint x = tile.Start, end = tile.End; x < end; x += 2 * V.Count, magnitudes += 2 * V.Count)
        {
            var bands = new Bands<V, TOctave>(rows, x);
            BandsDown<V> low = bands.OfLow(), slope = bands.OfSlope();
            Put(magnitudes, Group.HorizontalSlopes * Pitch, Size(low.Upper.Slope, low.Lower.Slope));
            Put(magnitudes, Group.VerticalSlopes * Pitch, Size(slope.Upper.Low, slope.Lower.Low));
            V diagonal = Size(slope.Upper.Slope, slope.Lower.Slope);
            if (TOctave.Number != Octaves.Coarsest)
            {
                V tilt = Tilt(V.AddClamped(low.Upper.Slope, low.Lower.Slope), V.AddClamped(slope.Upper.Low, slope.Lower.Low));
                Put(magnitudes, Group.Tilt * Pitch, Lane.Clamp(tilt, leastTilt, largestTilt));
                Put(magnitudes, Group.HorizontalCurves * Pitch, Size(low.Upper.Curve, low.Lower.Curve));

                var curve = bands.OfCurve();
                Put(magnitudes, Group.VerticalCurves * Pitch, Size(curve.Upper.Low, curve.Lower.Low));
                V ofCurves = Size(curve.Upper.Slope, curve.Lower.Slope);
                diagonal = V.Average(
                    V.AddOrFull(diagonal, Size(slope.Upper.Curve, slope.Lower.Curve)),
                    TOctave.Number == 0 ? V.AddOrFull(ofCurves, Size(curve.Upper.Curve, curve.Lower.Curve)) : ofCurves);
            }

            Put(magnitudes, Group.DiagonalSlopes * Pitch, diagonal);
        }
    }

    /// <summary>The sum of a band's magnitudes in both rows, unsigned.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Size(V upper, V lower) => V.Abs(upper) + V.Abs(lower);

    /// <summary>The smaller magnitude of two slopes, as positive where they have the same sign.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Tilt(V down, V along) => V.Max(V.Min(down, along), V.SubtractClamped(default, V.Max(down, along)));
}
