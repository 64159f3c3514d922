namespace Denoise.FixedPoint;

/// <summary>The three filters that split a row or a column. See <see cref="Taps{V}"/>.</summary>
internal enum Tap
{
    Low,
    Slope,
    Curve,
}

/// <summary>Three samples in a line, split by [1 2 1]/4, [1 0 −1]/2 and [−1 2 −1]/4.</summary>
/// <remarks>
/// The samples and <see cref="Low"/> are unsigned and the other two signed. Halving comes first, so nothing overflows, and with
/// samples up to <see cref="Taps.LargestSample"/> no result is −2^15, which has no magnitude. On 32-bit lanes all
/// are signed, and have room to spare.
/// </remarks>
internal readonly struct Taps<V>
    where V : struct, ILanes<V>
{
    public readonly V Low, Slope, Curve;

    [MethodImpl(AggressiveInlining)]
    public Taps(V before, V centre, V after)
    {
        V ends = V.Average(before, after);
        Low = V.Average(ends, centre);
        Slope = before - ends;
        Curve = centre - Low;
    }

    [MethodImpl(AggressiveInlining)]
    private Taps(V before, V centre, V ends, V low) => (Low, Slope, Curve) = (V.Bias(low), before - ends, centre - low);

    /// <summary>Splits signed shorts that have been through <see cref="ILanes{V}.Bias"/>. All three results are signed.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Taps<V> OfBiased(V before, V centre, V after)
    {
        V ends = V.AverageBiased(before, after);
        return new(before, centre, ends, V.AverageBiased(ends, centre));
    }
}

/// <summary>Loads and stores of rows of lanes at byte offsets, which both processors add to a row's address for free.</summary>
internal static unsafe class Taps
{
    public const int LargestSample = ushort.MaxValue - 3;

    /// <summary>Exclusive-or with this turns a signed lane into an unsigned one in the same order, and back.</summary>
    public const int SignBit = 0x8000;

    [MethodImpl(AggressiveInlining)]
    public static V At<V>(byte* row, nint offset)
        where V : struct, ILanes<V> => V.Bits == 16 ? V.Load((short*)(row + offset)) : V.Load((int*)(row + offset));

    [MethodImpl(AggressiveInlining)]
    public static void Put<V>(byte* row, nint offset, V value)
        where V : struct, ILanes<V>
    {
        if (V.Bits == 16)
        {
            V.Store((short*)(row + offset), value);
        }
        else
        {
            V.Store((int*)(row + offset), value);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static Taps<V> Along<V>(byte* row, nint left, nint x, nint right)
        where V : struct, ILanes<V> => new(At<V>(row, left), At<V>(row, x), At<V>(row, right));
}
