namespace Denoise.FixedPoint;

/// <summary>The sum of eight unsigned lanes, which does not fit one, as eight times a rough mean less a small excess.</summary>
/// <remarks>
/// Three rounds of averaging come out up to 1.5 high, and the sum's low bits, which survive wrapping, say by how much.
/// </remarks>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct SumOfEight<V>(V roughMean, V wrappedSum)
    where V : struct, ILanes<V>
{
    public readonly V RoughMean = roughMean;
    private readonly V _wrappedSum = wrappedSum;

    /// <summary>8·<see cref="RoughMean"/> − sum: from 0 to 12.</summary>
    public V Excess
    {
        [MethodImpl(AggressiveInlining)]
        get => (RoughMean << 3) - _wrappedSum;
    }

    /// <summary>The first round. Join two of these, and then two of those.</summary>
    [MethodImpl(AggressiveInlining)]
    public static SumOfEight<V> Pair(V a, V b) => new(V.Average(a, b), a + b);

    [MethodImpl(AggressiveInlining)]
    public SumOfEight<V> Join(SumOfEight<V> other) => new(V.Average(RoughMean, other.RoughMean), _wrappedSum + other._wrappedSum);
}
