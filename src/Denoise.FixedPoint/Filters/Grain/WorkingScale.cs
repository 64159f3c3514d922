namespace Denoise.FixedPoint;

/// <summary>Takes samples to working values, which are 2^shift times as large. The shift is never negative for bytes.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct WorkingScale<TSample, V>(int shift, int maxValue)
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _largest = V.Of(Math.Min(maxValue, Taps.LargestSample >> Math.Max(shift, 0)));
    private readonly V _factor = V.Of(1 << Math.Max(shift, 0));
    private readonly int _down = Math.Max(-shift, 0);

    // A deep sample may be above its format's maximum, and would then wrap.
    [MethodImpl(AggressiveInlining)]
    public V Of(V sample) => sizeof(TSample) == 1 ? sample * _factor : (V.MinUnsigned(sample, _largest) * _factor) >>> _down;
}
