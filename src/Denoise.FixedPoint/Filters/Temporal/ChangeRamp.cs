namespace Denoise.FixedPoint;

/// <summary>A line from 0 at a start to 1 a length further on, in Q15. Its top passes 1 by less than a step.</summary>
internal readonly struct ChangeRamp(double start, double length)
{
    public int Start { get; } = (int)Math.Round(start);

    public int Slope { get; } = (int)Math.Round((1 << 15) / length);
}

[method: MethodImpl(AggressiveInlining)]
internal readonly struct ChangeRampLanes<V>(ChangeRamp ramp)
    where V : struct, ILanes<V>
{
    private readonly V _start = V.Of(ramp.Start), _slope = V.Of(ramp.Slope);
    private readonly V _length = V.Of((short.MaxValue / ramp.Slope) + 1);

    [MethodImpl(AggressiveInlining)]
    public V At(V value) => V.Min(V.SubtractOrZero(value, _start), _length) * _slope;
}
