namespace Denoise.FixedPoint;

/// <summary>
/// Takes 0 to <see cref="Length"/> to a Q15 share with one multiplication: Length · <see cref="Slope"/> is just under 1.
/// </summary>
internal readonly struct UnitRamp
{
    // The smaller factor is rounded and the larger follows from it, so their product is within 0.6% of 2^15.
    public UnitRamp(double length)
    {
        double slope = short.MaxValue / Math.Max(length, 1);
        int smaller = (int)Math.Max(Math.Round(Math.Min(length, slope)), 1), larger = short.MaxValue / smaller;
        (Length, Slope) = length < slope ? (smaller, larger) : (larger, smaller);
    }

    public int Length { get; }

    public int Slope { get; }
}
