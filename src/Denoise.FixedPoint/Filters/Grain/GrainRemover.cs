using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Takes grain from samples, and undoes the shift that clipping at black or white gave their mean. Only the grain was ever
/// scaled, so deep samples keep their low bits.
/// </summary>
internal unsafe struct GrainRemover<TSample, TKept, V> : IPaddedKernel<V>
    where TSample : unmanaged
    where TKept : unmanaged
    where V : struct, ILanes<V>
{
    public TKept* Samples;
    public short* Grain;

    // The reach of clipping is held to this, so that its sum with grain fits.
    private const int LargestChange = 1 << 13;

    private readonly WorkingScale<TSample, TKept, V> _scale;
    private readonly V _sign, _dark, _bright, _clipSlopeQ15, _downQ15, _up, _mostChange, _half, _white, _max;
    private readonly int _fractionBits;

    public GrainRemover(WorkingRange working, GrainPlan plan, int maxValue, int fractionBits)
    {
        // Bytes leave the top bit of their working values clear. Deeper samples are turned into signed ones.
        int sign = sizeof(TSample) == 1 ? 0 : Taps.SignBit, white = plan.Range.White ?? maxValue;
        int shift = sizeof(TSample) == 1 ? working.Shift : working.Shift - fractionBits;
        double bright = working.Of(white) > working.Largest + 4 || plan.Range.White is null
            ? ushort.MaxValue
            : working.Of(white) - Reach(plan.BrightSigma);
        (_scale, _fractionBits, _sign) = (new(working, fractionBits), fractionBits, V.Of(sign));
        _dark = V.Of((working.Offset > 0 ? 0 : (int)Math.Round(Reach(plan.DarkSigma))) ^ sign);
        _bright = V.Of((int)Math.Min(Math.Round(bright), short.MaxValue + sign) ^ sign);
        _clipSlopeQ15 = V.Of(plan.DarkSigma > 0 ? Q.Round(ClipSlope, 15) : 0);
        _downQ15 = V.Of(Math.Min(1 << (15 - Math.Max(shift, 0)), short.MaxValue));
        _up = V.Of(1 << Math.Max(-shift, 0));
        _mostChange = V.Of(Math.Min(ushort.MaxValue >> Math.Max(-shift, 0), short.MaxValue));
        (_half, _white, _max) = (V.Of(1 << fractionBits >> 1), V.Of(white), V.Of(maxValue));

        double Reach(double sigma) =>
            Math.Min(Math.ScaleB(ClipReach * Math.Min(sigma, white / 4.0), working.Shift), LargestChange);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V At(nint x)
    {
        V grain = V.Load(Grain + x), working = _scale.Load(Samples + x);
        V mean = V.SubtractClamped(sizeof(TSample) == 1 ? working : working ^ _sign, grain);
        V lift = V.MultiplyQ15(Lane.Clamp(mean, _dark, _bright) - mean, _clipSlopeQ15);
        return sizeof(TSample) == 1
            ? Lane.Clamp(V.MultiplyQ15(V.SubtractClamped(mean, lift), _downQ15), default, _max)
            : Deep(V.Load(Samples + x), V.MultiplyQ15(default(V) - grain - lift, _downQ15));
    }

    /// <summary>A change in native levels can need 17 bits, so a fall and a rise are made apart, each unsigned.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly V Deep(V kept, V change)
    {
        V rise = Lane.Clamp(change, default, _mostChange) * _up;
        V fall = Lane.Clamp(default(V) - change, default, _mostChange) * _up;
        V result = V.AddOrFull(V.SubtractOrZero(kept, fall), rise);
        if (_fractionBits > 0)
        {
            (result, kept) = (V.AddOrFull(result, _half) >>> _fractionBits, kept >>> _fractionBits);
        }

        // White was measured on the frames before, so a sample may be above it.
        return V.MinUnsigned(V.MinUnsigned(result, _white + V.SubtractOrZero(kept, _white)), _max);
    }
}
