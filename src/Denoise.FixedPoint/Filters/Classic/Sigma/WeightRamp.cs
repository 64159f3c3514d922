namespace Denoise.FixedPoint;

/// <summary>The distances, in native levels, at which the weight of <see cref="SoftSigma"/> leaves 1 and reaches 0.</summary>
internal readonly record struct Knees(double Low, double High)
{
    private const double HighInSigmas = 2.5;

    // The high knee is then under one level, so no smaller σ gives another result.
    private const double LeastSigma = 0.3;

    public static Knees Of(double sigma) => new(Math.Max(sigma, LeastSigma), HighInSigmas * Math.Max(sigma, LeastSigma));
}

/// <summary>The weights of <see cref="SoftSigma"/>: at a distance d, High − d·2^Shift, clamped between 0 and Whole.</summary>
/// <remarks>The power of two gives a whole weight 12 bits, or 20 when deep.</remarks>
internal readonly record struct WeightRamp(int Shift, long High, long Whole)
{
    public static WeightRamp Between(Knees knees, int sampleBytes)
    {
        // The shift stops where the high knee, up to 2.5 times white, would leave a lane four times as wide as a sample.
        // The knees are then within a thousandth of a level of each other.
        var (low, high) = knees;
        int sampleBits = 8 * sampleBytes;
        int shift = Math.Min(sampleBits + 3 - Math.ILogB(Math.Max(high - low, 1e-9)), (3 * sampleBits) - 3);
        long scaledHigh = Q.Round(high, shift), whole = scaledHigh - Q.Round(low, shift);
        return whole > 0 ? new(shift, scaledHigh, whole) : new(shift, scaledHigh + 1, 1);
    }
}
