namespace Denoise.FixedPoint;

/// <summary>
/// Takes rows of grain from rows of samples. Only the grain was ever scaled, so deep samples keep their low bits.
/// </summary>
internal sealed unsafe class GrainRemover<TSample, V>(RowShape shape, int maxValue)
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    // Noise that black or white has clipped no longer averages to zero. This line, in deviations from that end, undoes it.
    private const double ClipReach = 1.2, ClipSlope = 0.47;

    private int _shift;
    private int _dark;
    private int _bright;

    /// <summary>
    /// Turns the grain of luma and the two colour differences into that of R, G and B, in place. Each is within ±2^11.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Unmix(byte* luma, byte* redBlue, byte* magentaGreen, nint bytes)
    {
        for (nint x = 0; x < bytes; x += 2 * V.Count)
        {
            V first = Taps.At<V>(luma, x), second = Taps.At<V>(redBlue, x), third = Taps.At<V>(magentaGreen, x);
            Taps.Put(luma, x, first + third + second);
            Taps.Put(redBlue, x, first - third);
            Taps.Put(magentaGreen, x, first + third - second);
        }
    }

    /// <param name="shift">The working scale.</param>
    /// <param name="darkSigma">The deviation of the noise that black clipped, in native levels.</param>
    /// <param name="brightSigma">The same for white.</param>
    public void Begin(int shift, double darkSigma, double brightSigma)
    {
        double Reach(double sigma) => Math.Min(Math.ScaleB(ClipReach * Math.Min(sigma, maxValue / 4.0), shift), 1 << 13);

        _shift = shift;
        _dark = (int)Math.Round(Reach(darkSigma));
        _bright = (int)Math.Round(Math.ScaleB(maxValue, shift) - Reach(brightSigma));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Remove(TSample* samples, short* grain, TSample* target)
    {
        var scale = new WorkingScale<TSample, V>(_shift, maxValue);
        int down = Math.Max(_shift, 0), up = Math.Max(-_shift, 0);
        V max = V.Of(maxValue), sign = V.Of(Taps.SignBit), dark = V.Of(_dark) ^ sign, bright = V.Of(_bright) ^ sign;
        V clipSlope = V.Of((int)(ClipSlope * (1 << 15))), rounding = V.Of(Math.Max((1 << down >> 1) - 1, 0));
        V most = V.Of(Math.Min(ushort.MaxValue >> up, short.MaxValue)), factor = V.Of(1 << up);
        for (nint x = RowShape.Margin, end = x + shape.Width; x < end; x += V.Count)
        {
            // Grain and the reach of clipping are each within 2^13, so their sums fit. A change rounds half down.
            V sample = V.Load(samples + x), noise = V.Load(grain + x);
            V mean = V.SubtractClamped(scale.Of(sample) ^ sign, noise);
            V change = (noise + V.MultiplyQ15(Lane.Clamp(mean, dark, bright) - mean, clipSlope) + rounding) >> down;
            V.Store(target + x, sizeof(TSample) == 1
                ? V.Min(V.Max(sample - change, default), max)
                : V.MinUnsigned(SubtractDeep(sample, change, most, factor), max));
        }
    }

    /// <summary>A change in native levels can need 17 bits, so a fall and a rise are made apart, each unsigned.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V SubtractDeep(V sample, V change, V most, V factor)
    {
        V fall = Lane.Clamp(change, default, most) * factor, rise = Lane.Clamp(default(V) - change, default, most) * factor;
        return ~V.SubtractOrZero(~V.SubtractOrZero(sample, fall), rise);
    }
}
