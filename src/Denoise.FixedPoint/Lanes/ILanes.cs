namespace Denoise.FixedPoint;

/// <summary>
/// One or more integers worked on at once. A kernel written against this runs on every <see cref="LaneWidth"/> and gives the
/// same bytes on each.
/// </summary>
/// <remarks>
/// Lanes of byte or ushort are unsigned; short, int and long are signed. Arithmetic wraps. A comparison gives a mask: all ones
/// (−1) where it holds, else 0. Shift counts are less than <see cref="Bits"/>.
/// </remarks>
internal unsafe partial interface ILanes<V>
    where V : struct, ILanes<V>
{
    static abstract int Count { get; }

    static abstract int Bits { get; }

    /// <summary>The low bits of a value in every lane.</summary>
    static abstract V Of(long value);

    /// <summary>Reads <see cref="Count"/> values. Narrower ones, by a half or a quarter, are zero-extended.</summary>
    static abstract V Load<TValue>(TValue* source)
        where TValue : unmanaged;

    /// <summary>Writes <see cref="Count"/> values. Where the target is narrower, the lanes must fit it unsigned.</summary>
    static abstract void Store<TValue>(TValue* target, V value)
        where TValue : unmanaged;

    /// <summary>Writes the first lane alone.</summary>
    static abstract void StoreFirst<TValue>(TValue* target, V value)
        where TValue : unmanaged;

    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    /// <summary>The product. 64-bit lanes multiply their low signed halves, as neither NEON nor AVX2 has more.</summary>
    static abstract V operator *(V a, V b);

    static abstract V operator &(V a, V b);

    static abstract V operator |(V a, V b);

    static abstract V operator ^(V a, V b);

    static abstract V operator ~(V a);

    static abstract V operator <<(V a, int count);

    static abstract V operator >>(V a, int count);

    static abstract V operator >>>(V a, int count);

    /// <summary>a &amp; ~b.</summary>
    static abstract V AndNot(V a, V b);

    static abstract V Min(V a, V b);

    static abstract V Max(V a, V b);

    static abstract V MinUnsigned(V a, V b);

    static abstract V Abs(V a);

    /// <summary>|a − b|, which must fit the lane.</summary>
    static abstract V Distance(V a, V b);

    /// <summary>
    /// ⌊(a + b + 1) / 2⌋. Lanes of 8 or 16 bits are unsigned and cannot overflow. Those of 32 are signed and must have room.
    /// </summary>
    static abstract V Average(V a, V b);

    /// <summary>The top half of the unsigned product, on 16 and 32-bit lanes.</summary>
    static abstract V MultiplyHigh(V a, V b);

    /// <summary>Shifts each lane, none of them 0, left until its top bit is set. On 32 and 64-bit lanes.</summary>
    static abstract V Normalize(V a, out V shift);

    static abstract V Equal(V a, V b);

    static abstract V Less(V a, V b);

    static abstract V AtMost(V a, V b);

    static abstract V Select(V mask, V whereSet, V whereClear);

    /// <summary>a + b where x &lt; limit, else a.</summary>
    static abstract V AddWhereLess(V x, V limit, V a, V b);

    /// <summary>
    /// Replaces every byte of every lane, each below 16, by that byte of a table given as two little-endian halves.
    /// </summary>
    static abstract V PickBytes(ulong low, ulong high, V indices);

    /// <summary>Whether any lane is not 0.</summary>
    static abstract bool Any(V a);

    /// <summary>The sum of all lanes, which must fit one.</summary>
    static abstract long Sum(V a);
}
