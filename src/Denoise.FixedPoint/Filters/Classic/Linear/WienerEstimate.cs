namespace Denoise.FixedPoint;

/// <summary>The windows of two rows, one above the other, and their Wiener estimates.</summary>
internal struct WienerPair<V>
{
    public V Sum, SecondSum, Estimate, SecondEstimate;
}

/// <summary>The Wiener estimate, c + (m − c)·σ² / max(v, σ²), for one noise level and two rows at once.</summary>
/// <remarks>
/// 81·v is below 2^21 (2^37 when deep), on lanes four times as wide as a sample. The correction is found by one division. It is
/// at most √8·σ, so less noise takes fewer steps.
/// </remarks>
internal readonly unsafe struct WienerEstimate<TSample, V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _noiseTimes81;
    private readonly V _factor;
    private readonly int _quotientBits;
    private readonly int _divisorBits;
    private readonly byte* _variances;
    private readonly byte* _secondVariances;

    /// <param name="noiseVarianceTimes81">In native levels.</param>
    /// <param name="fractionBits">Of the estimates: 0 or 1.</param>
    /// <param name="variances">Two rows of lanes, to store each window's 81·v in.</param>
    public WienerEstimate(double noiseVarianceTimes81, int fractionBits, Rows variances)
    {
        // Past the greatest variance that a window can have, more noise changes nothing.
        int sampleBits = 8 * sizeof(TSample), varianceBits = (2 * sampleBits) + 5;
        double noise = Math.Min(noiseVarianceTimes81, Math.ScaleB(0.75, varianceBits));
        double largestCorrection = Math.Min(Math.Sqrt(8 * noise) / 9, Math.ScaleB(0.9, sampleBits));
        _quotientBits = Lane.BitLength((long)Math.ScaleB(largestCorrection, fractionBits) + 2);
        _divisorBits = Math.Min(V.Bits - 1 - varianceBits - _quotientBits, 8);
        _noiseTimes81 = V.Of(Math.Max(1, Q.Round(noise, _divisorBits)));
        _factor = V.Of(Q.Round(noise / 9, _divisorBits + fractionBits));
        _variances = variances[0];
        _secondVariances = variances[1];
    }

    /// <param name="rows">Of <see cref="Moments{V}"/>.</param>
    /// <param name="at">The columns.</param>
    /// <param name="fractionBits">As given to the constructor, but a constant that the compiler can see.</param>
    [MethodImpl(AggressiveInlining)]
    public WienerPair<V> At<TColumns>(in WindowRows rows, TColumns at, int fractionBits)
        where TColumns : struct, IColumns<V>
    {
        V shared =
            MomentRows<V>.SumOfThree(rows.Middle, at, out V middle) + MomentRows<V>.SumOfThree(rows.Below, at, out V below);
        V window = shared + MomentRows<V>.SumOfThree(rows.Above, at, out _);
        V secondWindow = shared + MomentRows<V>.SumOfThree(rows.SecondBelow, at, out _);
        V center = Moments<V>.Sum(middle), secondCenter = Moments<V>.Sum(below);
        V offset = Moments<V>.OffsetTimes9(window, center), secondOffset = Moments<V>.OffsetTimes9(secondWindow, secondCenter);
        V divisor = Divisor(at, _variances, window), secondDivisor = Divisor(at, _secondVariances, secondWindow);

        WienerPair<V> pair;
        pair.Sum = Moments<V>.Sum(window);
        pair.SecondSum = Moments<V>.Sum(secondWindow);
        V correction = Lane.MultiplyWide(V.Abs(offset), _factor) + (divisor >>> 1);
        V secondCorrection = Lane.MultiplyWide(V.Abs(secondOffset), _factor) + (secondDivisor >>> 1);
        if (sizeof(TSample) == 1)
        {
            TwoQuotients<V>.Divide(ref correction, divisor, ref secondCorrection, secondDivisor, _quotientBits);
        }
        else
        {
            Lane.DivideBoth(ref correction, divisor, ref secondCorrection, secondDivisor, _quotientBits);
        }

        pair.Estimate = (fractionBits == 0 ? center : center + center) + Lane.WithSignOf(correction, offset);
        pair.SecondEstimate = (fractionBits == 0 ? secondCenter : secondCenter + secondCenter)
            + Lane.WithSignOf(secondCorrection, secondOffset);
        return pair;
    }

    [MethodImpl(AggressiveInlining)]
    private V Divisor<TColumns>(TColumns at, byte* variances, V window)
        where TColumns : struct, IColumns<V>
    {
        V varianceTimes81 = Moments<V>.VarianceTimes81(window);
        WideRows.StoreLanes(at, variances, varianceTimes81);
        return V.Max(varianceTimes81 << _divisorBits, _noiseTimes81);
    }
}
