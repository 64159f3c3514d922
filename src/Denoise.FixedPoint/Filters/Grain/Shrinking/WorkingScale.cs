namespace Denoise.FixedPoint;

/// <summary>
/// A frame's 16-bit working values: a native level less <paramref name="Offset"/>, times 2^<paramref name="Shift"/>. They follow
/// the noise and the levels in use, not the container, so that faint noise in a deep one is worked on just as finely.
/// </summary>
/// <param name="Shift">From 0 to 7 for bytes.</param>
/// <param name="Offset">0 for bytes.</param>
/// <param name="Largest">Where working values stop. A sample beyond it is at least 64 deviations from any measured area.</param>
internal readonly record struct WorkingRange(int Shift, int Offset, int Largest)
{
    // See ShrinkKernel.
    private const double LargestSigma = 256;

    /// <param name="sigma">The greatest deviation of the noise.</param>
    /// <param name="range">The levels in use.</param>
    /// <param name="bits">How many bits working values may fill.</param>
    /// <param name="isShallow">Whether samples are bytes.</param>
    public static WorkingRange For(double sigma, SampleRange range, int bits, bool isShallow)
    {
        // All samples fit, or else twice the span of the areas, which leaves room on both sides.
        int fitsAll = bits - Lane.BitLength(range.Highest), fitsAreas = bits - Lane.BitLength(2 * (range.High - range.Low));
        int shift = isShallow ? 7 : Math.Min(Math.Max(fitsAll, fitsAreas), 7);
        while (shift > (isShallow ? 0 : -8) && Math.ScaleB(sigma, shift) > LargestSigma)
        {
            shift--;
        }

        int offset = isShallow || shift <= fitsAll ? 0 : Math.Max(((range.Low + range.High) / 2) - (1 << (bits - shift - 1)), 0);
        return new(shift, offset, Math.Min((1 << bits) - 1, Taps.LargestSample));
    }

    public double Of(double level) => Math.ScaleB(level - Offset, Shift);
}

/// <summary>Takes kept samples to working values.</summary>
/// <typeparam name="TSample">The samples of the frame.</typeparam>
/// <typeparam name="TKept">The same, or 16 bits where they have a fraction.</typeparam>
/// <typeparam name="V">The lanes.</typeparam>
internal readonly unsafe struct WorkingScale<TSample, TKept, V>
    where TSample : unmanaged
    where TKept : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _offset, _largest, _factor;
    private readonly int _down;

    public WorkingScale(WorkingRange range, int fractionBits)
    {
        int up = Math.Max(range.Shift - fractionBits, 0);
        _down = Math.Max(fractionBits - range.Shift, 0);
        _offset = V.Of(range.Offset << fractionBits);
        _largest = V.Of(Math.Min((long)range.Largest << _down >> up, ushort.MaxValue));
        _factor = V.Of(sizeof(TSample) == sizeof(TKept) ? 1 << up : Math.Min(1 << (16 - _down), short.MaxValue));
    }

    [MethodImpl(AggressiveInlining)]
    public V Load(TKept* kept) =>
        sizeof(TKept) == 1 ? V.Load(kept) * _factor
        : sizeof(TSample) == 1 ? V.MultiplyQ15(V.Load(kept) >>> 1, _factor)
        : (V.MinUnsigned(V.SubtractOrZero(V.Load(kept), _offset), _largest) * _factor) >>> _down;
}
