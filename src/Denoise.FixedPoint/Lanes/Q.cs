namespace Denoise.FixedPoint;

/// <summary>Turns settings into integers, once at construction or once a frame.</summary>
internal static class Q
{
    /// <summary>The nearest number with <paramref name="fractionBits"/> bits after the point.</summary>
    public static long Round(double value, int fractionBits = 0) => (long)Math.Floor(Math.ScaleB(value, fractionBits) + 0.5);
}
