using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>A frame's settings for turning a pool of magnitudes into the share of its bands that is grain.</summary>
/// <param name="Knee">The pool from which nothing is removed.</param>
/// <param name="Ramp">How far below the knee the share stops growing.</param>
internal readonly record struct ShareCurve(short Knee, UnitRamp Ramp);

/// <summary>A frame's settings for the pools and shares of one octave.</summary>
internal struct Pools
{
    /// <summary>What the magnitudes of a pair of rows, added along it, are held to.</summary>
    public short Largest;

    /// <summary>What they are then multiplied by, so that faint noise stays exact. The finest octave needs none.</summary>
    public short Factor;

    /// <summary>What the tilt of one column is held to. It is far below the largest, so its pool fits half a short.</summary>
    public short LargestTilt;

    /// <summary>From no tilt to the one whose share applies in full.</summary>
    public UnitRamp TiltRamp;

    /// <summary>The most that the rows above may add to a pool.</summary>
    public ByGroup<short> TailLimits;

    public ByGroup<ShareCurve> Curves;

    private static ReadOnlySpan<int> DecayBits =>
        [VerticalSlopeDecayBits, HorizontalSlopeDecayBits, OtherDecayBits, OtherDecayBits, OtherDecayBits, OtherDecayBits];

    /// <param name="octave">Which octave.</param>
    /// <param name="noise">The noise to remove, in native levels.</param>
    /// <param name="scale">Working values for each native level, times the factor of the noisiest place.</param>
    /// <param name="leastSensitivity">The sensitivity of that place, from 0 to 1.</param>
    public static Pools For(int octave, GrainNoise noise, double scale, double leastSensitivity)
    {
        // What a pair of rows adds to each pool if all its bands are one deviation.
        bool hasCurves = octave != Octaves.Coarsest;
        double slopes = OfPair(Tap.Low, Tap.Slope), curves = hasCurves ? OfPair(Tap.Low, Tap.Curve) : 0;
        double diagonals = OfPair(Tap.Slope, Tap.Slope) + (octave == 0 ? OfPair(Tap.Curve, Tap.Curve) : 0);
        diagonals = hasCurves ? (diagonals / 2) + OfPair(Tap.Slope, Tap.Curve) : diagonals;
        Span<double> units = [4 * slopes, 3 * slopes, 3 * diagonals, 3 * curves, 3 * curves, 3 * slopes];

        double greatest = Math.Max(4 * slopes, 3 * Math.Max(diagonals, curves));
        double tail = Math.Min(LargestTail * greatest, short.MaxValue / 2);
        double largest = Math.Clamp(Math.Round(LargestPair * greatest), 1, Math.Floor(short.MaxValue - tail));
        double factor = octave == 0 ? 1 : Math.Floor(short.MaxValue / (largest + tail)), scaled = factor * leastSensitivity;
        var pools = new Pools
        {
            Largest = Whole(largest),
            Factor = Whole(factor),
            LargestTilt = Whole(Math.Min(GrainTuning.LargestTilt * slopes, largest / 12)),
        };
        for (int pool = 0; pool < Group.Pools; pool++)
        {
            double decay = 1.0 / (1 << DecayBits[pool]);
            units[pool] *= scaled / (1 - decay);
            pools.TailLimits[pool] = Whole(Math.Min(LargestTail * units[pool] * decay, tail * scaled));
        }

        SetCurve(Group.VerticalSlopes, WithSibling(units, Group.VerticalSlopes, Group.VerticalCurves), 1);
        SetCurve(Group.HorizontalSlopes, WithSibling(units, Group.HorizontalSlopes, Group.HorizontalCurves), 1);
        SetCurve(Group.DiagonalSlopes, units[Group.DiagonalSlopes], 1);
        if (hasCurves)
        {
            // An unmarked mosaic's colours are in the finest curves.
            double weight = octave == 0 ? 1 - noise.Pattern : 1;
            SetCurve(Group.VerticalCurves, WithSibling(units, Group.VerticalCurves, Group.VerticalSlopes), weight);
            SetCurve(Group.HorizontalCurves, WithSibling(units, Group.HorizontalCurves, Group.HorizontalSlopes), weight);
            SetCurve(Group.DiagonalCurves, units[Group.DiagonalSlopes], weight);
            SetCurve(
                Group.Tilt, units[Group.DiagonalSlopes] + units[Group.VerticalCurves] + units[Group.HorizontalCurves], weight);

            // The tilt's two fading sums are added, not averaged.
            pools.TiltRamp = new(Math.Min(2 * FullTilt * units[Group.Tilt], short.MaxValue / 2), 1);
        }

        return pools;

        double OfPair(Tap down, Tap along) => 2 * scale * noise.Deviation(octave, down, along);

        void SetCurve(int group, double unit, double weight)
        {
            int entry = (Group.Shares * octave) + group;
            double length = Math.Min(Ramps[entry] * unit, short.MaxValue / 2);
            var ramp = new UnitRamp(length, weight * Gains[entry] / LargestGain(octave));

            // A whole-numbered slope changes the ramp's length. Keeping its middle in place halves the error.
            pools.Curves[group] = new(Whole((GrainTuning.Knees[entry] * unit) + ((ramp.Length - length) / 2)), ramp);
        }
    }

    private static double WithSibling(Span<double> units, int own, int sibling) =>
        units[own] + (units[sibling] / (1 << SiblingBits));

    private static short Whole(double value) => (short)Math.Min(Math.Round(value), short.MaxValue);

    [InlineArray(Group.Shares)]
    public struct ByGroup<T>
    {
        private T _first;
    }
}
