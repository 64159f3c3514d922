using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>A frame's settings for turning a pool of magnitudes into the share of its bands that is grain.</summary>
/// <param name="Knee">The pool, plus a part of the other pool of its direction, from which nothing is removed.</param>
/// <param name="Ramp">How far below the knee the share stops growing.</param>
internal readonly record struct ShareCurve(short Knee, UnitRamp Ramp);

/// <summary>
/// A frame's settings for one direction of edge. Vertical and horizontal edges have a pool for their slope band and one for their
/// curve band. The four diagonal bands share one.
/// </summary>
/// <param name="Largest">What the magnitudes of a pair of rows, added along it, are held to.</param>
/// <param name="Factor">What they are then multiplied by, so that faint noise stays exact. The finest octave needs none.</param>
/// <param name="TailLimit">The most that the rows above may add.</param>
/// <param name="Slopes">For the band that has only slope and low taps.</param>
/// <param name="Curves">For the other bands.</param>
internal readonly record struct Pools(short Largest, short Factor, short TailLimit, ShareCurve Slopes, ShareCurve Curves)
{
    /// <summary>A direction's first row among the pools, and among the shares. Its curves follow.</summary>
    public const int Vertical = 0, Horizontal = 2, Diagonal = 4;

    public const int Directions = 3, Count = 5, Shares = 6;

    /// <param name="direction"><see cref="Vertical"/>, <see cref="Horizontal"/> or <see cref="Diagonal"/>.</param>
    /// <param name="octave">Which octave.</param>
    /// <param name="noise">The noise to remove, in native levels.</param>
    /// <param name="scale">Working values for each native level, times the factor of the noisiest place.</param>
    /// <param name="leastSensitivity">The sensitivity of that place, from 0 to 1.</param>
    public static Pools For(int direction, int octave, GrainNoise noise, double scale, double leastSensitivity)
    {
        int entry = (Shares * octave) + direction, columns = direction == Horizontal ? 5 : 3;
        double slopes = scale * columns * OfNoise(direction, octave, noise, Tap.Slope);
        double curves = scale * columns * OfNoise(direction, octave, noise, Tap.Curve);
        double decay = 1.0 / (1 << (direction == Vertical ? VerticalDecayBits : DecayBits));
        double siblingWeight = direction == Diagonal ? 0 : 1.0 / (1 << SiblingBits);

        double tail = Math.Min(LargestTail * Math.Max(slopes, curves) * decay / (1 - decay), short.MaxValue / 2);
        double largest = Math.Clamp(Math.Round(LargestPair * Math.Max(slopes, curves)), 1, Math.Floor(short.MaxValue - tail));
        double factor = octave == 0 ? 1 : Math.Floor(short.MaxValue / (largest + tail)), scaled = factor * leastSensitivity;
        return new(
            Whole(largest), Whole(factor), (short)(tail * scaled),
            Curve(entry, slopes, curves, 1), Curve(entry + 1, curves, slopes, octave == 0 ? 1 - noise.Pattern : 1));

        ShareCurve Curve(int entry, double own, double sibling, double share)
        {
            double unit = (own + (siblingWeight * sibling)) * scaled / (1 - decay);
            var ramp = new UnitRamp(Math.Min(Ramps[entry] * unit, short.MaxValue / 2), share * Gains[entry] / LargestGain);
            return new(Whole(GrainTuning.Knees[entry] * unit), ramp);
        }
    }

    /// <summary>The deviations of a pool's bands in a pair of rows, added up. The diagonal pool halves them.</summary>
    private static double OfNoise(int direction, int octave, GrainNoise noise, Tap tap) => direction == Diagonal
        ? noise.Deviation(octave, Tap.Slope, Tap.Slope) + (2 * noise.Deviation(octave, Tap.Slope, Tap.Curve))
            + noise.Deviation(octave, Tap.Curve, Tap.Curve)
        : 2 * noise.Deviation(octave, Tap.Low, tap);

    private static short Whole(double value) => (short)Math.Min(Math.Round(value), short.MaxValue);
}
