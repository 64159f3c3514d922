namespace Denoise.FixedPoint;

/// <summary>Three samples in a line, split by [1 2 1]/4, [1 0 −1]/2 and [−1 2 −1]/4.</summary>
/// <remarks>
/// The samples and <see cref="Low"/> are unsigned and the other two signed. Halving comes first, so nothing overflows, and with
/// samples up to <see cref="Taps.LargestSample"/> no result is −2^15, which has no magnitude.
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
}

/// <summary>Loads and stores of 16-bit rows at byte offsets, which both processors add to a row's address for free.</summary>
internal static unsafe class Taps
{
    public const int LargestSample = ushort.MaxValue - 3;

    /// <summary>Exclusive-or with this turns a signed lane into an unsigned one in the same order, and back.</summary>
    public const int SignBit = 0x8000;

    [MethodImpl(AggressiveInlining)]
    public static V At<V>(byte* row, nint offset)
        where V : struct, ILanes<V> => V.Load((short*)(row + offset));

    [MethodImpl(AggressiveInlining)]
    public static void Put<V>(byte* row, nint offset, V value)
        where V : struct, ILanes<V> => V.Store((short*)(row + offset), value);

    [MethodImpl(AggressiveInlining)]
    public static Taps<V> Along<V>(byte* row, nint left, nint x, nint right)
        where V : struct, ILanes<V> => new(At<V>(row, left), At<V>(row, x), At<V>(row, right));
}
