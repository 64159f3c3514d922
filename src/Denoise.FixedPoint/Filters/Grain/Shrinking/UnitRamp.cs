namespace Denoise.FixedPoint;

/// <summary>
/// A ramp from 0 to at most 1 in Q15, made by clamping to <see cref="Length"/> and multiplying by a whole number.
/// </summary>
internal readonly struct UnitRamp
{
    // Rounding the smaller of the two lets the larger bring their product close to the top.
    public UnitRamp(double length, double top)
    {
        int topQ15 = (int)(top * short.MaxValue);
        double slope = topQ15 / Math.Max(length, 1);
        int smaller = (int)Math.Max(Math.Round(Math.Min(length, slope)), 1), larger = topQ15 / smaller;
        (Length, Slope) = length < slope ? (smaller, larger) : (larger, smaller);
    }

    public int Length { get; }

    public int Slope { get; }
}
