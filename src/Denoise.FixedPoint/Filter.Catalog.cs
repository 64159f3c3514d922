namespace Denoise.FixedPoint;

// The catalogue as typed methods.
public sealed partial class Filter
{
    /// <summary>The 5th of the 9 pixels.</summary>
    public static Filter Median() => Create("median");
}
