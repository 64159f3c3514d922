namespace Denoise.FixedPoint;

/// <summary>A pair of rows of an octave's input, with the row above it and the row below.</summary>
internal unsafe struct FourRows
{
    public byte* Above, First, Second, Below;
}

/// <summary>The three bands down the columns that one tap along the rows has, in both rows of a pair.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct BandsDown<V>(Taps<V> upper, Taps<V> lower)
    where V : struct, ILanes<V>
{
    public readonly Taps<V> Upper = upper, Lower = lower;
}

/// <summary>One vector's columns of <see cref="FourRows"/>, split along the rows.</summary>
/// <remarks>
/// The bands are worked out twice, to pool them and then to shrink them. Keeping sixteen rows of them in between would overflow
/// the first-level cache, which costs more.
/// </remarks>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Bands<V, TOctave>(FourRows rows, nint x)
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    private readonly Taps<V> _above = Around(rows.Above + x), _first = Around(rows.First + x);
    private readonly Taps<V> _second = Around(rows.Second + x), _below = Around(rows.Below + x);

    [MethodImpl(AggressiveInlining)]
    public BandsDown<V> OfLow() => new(new(_above.Low, _first.Low, _second.Low), new(_first.Low, _second.Low, _below.Low));

    [MethodImpl(AggressiveInlining)]
    public BandsDown<V> OfSlope() =>
        Down(V.Bias(_above.Slope), V.Bias(_first.Slope), V.Bias(_second.Slope), V.Bias(_below.Slope));

    [MethodImpl(AggressiveInlining)]
    public BandsDown<V> OfCurve() =>
        Down(V.Bias(_above.Curve), V.Bias(_first.Curve), V.Bias(_second.Curve), V.Bias(_below.Curve));

    [MethodImpl(AggressiveInlining)]
    private static BandsDown<V> Down(V above, V first, V second, V below) =>
        new(Taps<V>.OfBiased(above, first, second), Taps<V>.OfBiased(first, second, below));

    [MethodImpl(AggressiveInlining)]
    private static Taps<V> Around(byte* at) =>
        new(V.Load((short*)(at - TOctave.Step)), V.Load((short*)at), V.Load((short*)(at + TOctave.Step)));
}
