namespace Denoise.FixedPoint;

/// <summary>Takes rows of grain from rows of samples. Only the grain was ever scaled, so deep samples keep their low bits.</summary>
internal sealed unsafe class GrainRemover<TSample, V>(RowShape shape, int maxValue)
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private int _shift;
    private double _darkSigma;
    private double _brightSigma;

    /// <summary>Turns the grain of luma and the two colour differences into that of R, G and B, in place. Each is within ±2^11.</summary>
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
    public void Begin(int shift, double darkSigma, double brightSigma) =>
        (_shift, _darkSigma, _brightSigma) = (shift, WorkingSigma(darkSigma, shift), WorkingSigma(brightSigma, shift));

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Remove(TSample* samples, short* grain, TSample* target)
    {
        var scale = new WorkingScale<TSample, V>(_shift, maxValue);
        Lift dark = new(_darkSigma), bright = new(_brightSigma);
        int down = Math.Max(_shift, 0), up = Math.Max(-_shift, 0);
        V max = V.Of(maxValue), white = scale.Of(max), far = V.Of(1 << 14), sign = V.Of(Taps.SignBit);
        V rounding = V.Of(Math.Max((1 << down >> 1) - 1, 0)), most = V.Of(short.MaxValue >> up), least = default(V) - most;
        V factor = V.Of(1 << up);
        for (nint x = RowShape.Margin, end = x + shape.Width; x < end; x += V.Count)
        {
            // Grain is within ±2^13, so with distances held to 2^14 nothing here overflows.
            V sample = V.Load(samples + x), noise = V.Load(grain + x), level = scale.Of(sample);
            V excess = noise + dark.At(V.MinUnsigned(level, far) - noise) - bright.At(V.MinUnsigned(white - level, far) + noise);
            V change = (excess + rounding) >> down;
            V.Store(target + x, sizeof(TSample) == 1
                ? V.Min(V.Max(sample - change, default), max)
                : V.MinUnsigned(V.SubtractClamped(sample ^ sign, Lane.Clamp(change, least, most) * factor) ^ sign, max));
        }
    }

    private double WorkingSigma(double sigma, int shift) => Math.Min(Math.ScaleB(Math.Min(sigma, maxValue / 4.0), shift), 1 << 12);

    /// <summary>How far clipping moved the mean away from an end of the range: 0.68σ · (1 − distance / 1.6σ)².</summary>
    private readonly struct Lift
    {
        private readonly V _reach, _slope, _height;

        [MethodImpl(AggressiveInlining)]
        public Lift(double sigma)
        {
            var ramp = new UnitRamp(1.6 * sigma);
            (_reach, _slope, _height) = (V.Of(ramp.Length), V.Of(ramp.Slope), V.Of((int)((0.68 * sigma) + 0.5)));
        }

        [MethodImpl(AggressiveInlining)]
        public V At(V distance)
        {
            V nearnessQ15 = V.SubtractOrZero(_reach, V.Max(distance, default)) * _slope;
            return V.MultiplyQ15(V.MultiplyQ15(nearnessQ15, nearnessQ15), _height);
        }
    }
}
