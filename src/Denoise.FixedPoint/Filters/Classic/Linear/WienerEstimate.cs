namespace Denoise.FixedPoint;

/// <summary>The windows of two rows, one above the other, and their Wiener estimates.</summary>
internal struct WienerPair<V>
{
    public V Sum, SecondSum, Estimate, SecondEstimate;
}

/// <summary>The Wiener estimate, c + (m − c)·σ² / max(v, σ²), for one noise level and two rows at once.</summary>
/// <remarks>
/// 81·v is below 2^21 (2^37 when deep), on lanes four times as wide as a sample. The correction is found by one division. It is
/// at most √8·σ, so less noise takes fewer steps, and leaves the divisor more fraction bits.
/// </remarks>
internal readonly unsafe struct WienerEstimate<TSample, V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _noiseTimes81;
    private readonly V _factor;
    private readonly int _fractionBits;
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
        _fractionBits = fractionBits;
        _quotientBits = Lane.BitLength((long)Math.ScaleB(largestCorrection, fractionBits) + 2);
        _divisorBits = Math.Min(V.Bits - 1 - varianceBits - _quotientBits, 8);
        _noiseTimes81 = V.Of(Math.Max(1, Q.Round(noise, _divisorBits)));
        _factor = V.Of(Q.Round(noise / 9, _divisorBits + fractionBits));
        _variances = variances[0];
        _secondVariances = variances[1];
    }

    [MethodImpl(AggressiveInlining)]
    public WienerPair<V> At<TColumns>(in WindowRows rows, TColumns at)
        where TColumns : struct, IColumns<V>
    {
        V center = Moments(rows.Middle, at, out V sharedSum, out V sharedSquares);
        V secondCenter = Moments(rows.Below, at, out V sum, out V squares);
        sharedSum += sum;
        sharedSquares += squares;

        WienerPair<V> pair;
        Moments(rows.Above, at, out sum, out squares);
        pair.Sum = sharedSum + sum;
        V offset = pair.Sum - (center << 3) - center;
        V divisor = Divisor(at, _variances, pair.Sum, sharedSquares + squares);

        Moments(rows.SecondBelow, at, out sum, out squares);
        pair.SecondSum = sharedSum + sum;
        V secondOffset = pair.SecondSum - (secondCenter << 3) - secondCenter;
        V secondDivisor = Divisor(at, _secondVariances, pair.SecondSum, sharedSquares + squares);

        V correction = Lane.MultiplyWide(V.Abs(offset), _factor) + (divisor >>> 1);
        V secondCorrection = Lane.MultiplyWide(V.Abs(secondOffset), _factor) + (secondDivisor >>> 1);
        Lane.DivideBoth(ref correction, divisor, ref secondCorrection, secondDivisor, _quotientBits);
        pair.Estimate = (center << _fractionBits) + Lane.WithSignOf(correction, offset);
        pair.SecondEstimate = (secondCenter << _fractionBits) + Lane.WithSignOf(secondCorrection, secondOffset);
        return pair;
    }

    /// <summary>The sum and the sum of squares of a row's three pixels. Returns the middle one.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Moments<TColumns>(byte* row, TColumns at, out V sum, out V squares)
        where TColumns : struct, IColumns<V>
    {
        V middle = at.LoadThree((TSample*)row, out V left, out V right);
        sum = left + middle + right;
        squares = (left * left) + (middle * middle) + (right * right);
        return middle;
    }

    [MethodImpl(AggressiveInlining)]
    private V Divisor<TColumns>(TColumns at, byte* variances, V sum, V squares)
        where TColumns : struct, IColumns<V>
    {
        V varianceTimes81 = (squares << 3) + squares - (sum * sum);
        WideRows.StoreLanes(at, variances, varianceTimes81);
        return V.Max(varianceTimes81 << _divisorBits, _noiseTimes81);
    }
}
