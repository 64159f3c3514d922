using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Denoise.FixedPoint;

// Any function of a byte, on lanes of bytes.
internal unsafe partial interface ILanes<V>
{
    /// <summary>Replaces each lane by its entry in a table of 256 bytes.</summary>
    static abstract V LookUpByte(byte* table, V indices);
}

internal readonly unsafe partial struct Lanes1<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes1<T> LookUpByte(byte* table, Lanes1<T> indices) => new(table[(byte)indices._lane]);
}

internal readonly unsafe partial struct Lanes128<T>
{
    // NEON looks in 64 bytes at once, and an extension keeps the lanes whose index lies outside its own 64.
    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> LookUpByte(byte* table, Lanes128<T> indices)
    {
        if (!AdvSimd.Arm64.IsSupported)
        {
            return ShuffledTable.LookUp(table, indices);
        }

        Vector128<byte> first = indices._lanes.AsByte(), quarter = Vector128.Create((byte)64);
        Vector128<byte> second = first - quarter, third = second - quarter, fourth = third - quarter;
        var found = AdvSimd.Arm64.VectorTableLookup(AdvSimd.Arm64.Load4xVector128(table), first);
        found = AdvSimd.Arm64.VectorTableLookupExtension(found, AdvSimd.Arm64.Load4xVector128(table + 64), second);
        found = AdvSimd.Arm64.VectorTableLookupExtension(found, AdvSimd.Arm64.Load4xVector128(table + 128), third);
        return From(AdvSimd.Arm64.VectorTableLookupExtension(found, AdvSimd.Arm64.Load4xVector128(table + 192), fourth));
    }
}

internal readonly unsafe partial struct Lanes256<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> LookUpByte(byte* table, Lanes256<T> indices) => ShuffledTable.LookUp(table, indices);
}

internal readonly unsafe partial struct Lanes512<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> LookUpByte(byte* table, Lanes512<T> indices) => ShuffledTable.LookUp(table, indices);
}

/// <summary>A table of 256 bytes on x64, whose shuffle looks in 16 and gives 0 for an index with its top bit set.</summary>
internal static unsafe class ShuffledTable
{
    [MethodImpl(AggressiveInlining)]
    public static V LookUp<V>(byte* table, V indices)
        where V : struct, ILanes<V>
    {
        V lowerHalf = default, upperHalf = default, withinHalf = indices & V.Of(127), rest = withinHalf;
        for (byte* part = table; part < table + 128; part += 16, rest -= V.Of(16))
        {
            // Only an index below 16 keeps its top bit clear.
            V selector = V.AddOrFull(rest, V.Of(128 - 16));
            lowerHalf |= V.LookUpShort((short*)part, selector);
            upperHalf |= V.LookUpShort((short*)(part + 128), selector);
        }

        return V.Select(V.Equal(indices, withinHalf), lowerHalf, upperHalf);
    }
}
