using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

/// <summary>One pixel's nine 8-bit samples, which cost eight levels at once from a table of log (k² + d²).</summary>
/// <remarks>
/// Here a vector runs across levels, not pixels, so a pixel takes only as long as its own search. The costs of eight adjacent
/// levels for one sample are eight adjacent entries, and so a cost is nine loads. It is always eight, so that the result is the
/// same on every processor.
/// </remarks>
internal unsafe struct TabledWindow
{
    public const int Levels = 8;

    /// <summary>The most by which rounding can move the difference between two costs.</summary>
    public const int CostError = 9 << LevelBits;

    // A key is a cost with the level in its low bits, so the least key is the lowest of the cheapest levels.
    private const int LevelBits = 9, LevelBias = Levels;

    // Nine entries fit a key. The widest range of logarithms is 27, so rounding moves a cost by under 0.03%.
    private const int LargestEntry = ((int.MaxValue >> LevelBits) / 9) - 1;

    private nint _0, _1, _2, _3, _4, _5, _6, _7, _8;

    /// <summary>
    /// The table's entry for each distance from 0 on. Returns the size in keys of a cost that is e times another.
    /// </summary>
    public static double FillEntries(Span<int> entries, double k)
    {
        double scale = LargestEntry / Logarithm(entries.Length - 1);
        for (int distance = 0; distance < entries.Length; distance++)
        {
            entries[distance] = (int)Q.Round(scale * Logarithm(distance)) << LevelBits;
        }

        return Math.ScaleB(scale, LevelBits);

        double Logarithm(int distance) => Math.Log(1 + (distance * distance / (k * k)));
    }

    [MethodImpl(AggressiveInlining)]
    public static int LevelOf(int key) => (key & ((1 << LevelBits) - 1)) - LevelBias;

    /// <summary>
    /// Of two numbers of 0 or more. In a loop the compiler would branch, and which is less cannot be predicted.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static int Lesser(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    [MethodImpl(AggressiveInlining)]
    public static TabledWindow At(in WindowRows rows, nint x, nint width)
    {
        // The sign bits make the steps 0 at the edges without a branch.
        nint left = x + (-x >> 63), right = x - ((x + 1 - width) >> 63);
        TabledWindow window;
        window._0 = rows.Above[left];
        window._1 = rows.Above[x];
        window._2 = rows.Above[right];
        window._3 = rows.Middle[left];
        window._4 = rows.Middle[x];
        window._5 = rows.Middle[right];
        window._6 = rows.Below[left];
        window._7 = rows.Below[x];
        window._8 = rows.Below[right];
        return window;
    }

    /// <summary>Replaces each sample by its entry in a table.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Map(byte* table)
    {
        _0 = table[_0];
        _1 = table[_1];
        _2 = table[_2];
        _3 = table[_3];
        _4 = table[_4];
        _5 = table[_5];
        _6 = table[_6];
        _7 = table[_7];
        _8 = table[_8];
    }

    /// <summary>The least key of the eight levels from <paramref name="first"/>, which is −8 or more.</summary>
    /// <param name="entries">The entry for a distance of 0, with those for negative distances before it.</param>
    /// <param name="first">The lowest level.</param>
    [MethodImpl(AggressiveInlining)]
    public readonly int Least(int* entries, nint first) => LeastLane(Keys(entries - first)) + (int)first + LevelBias;

    /// <summary>The least key of the levels from 0 to <paramref name="last"/>, rounded up to whole eights.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly int LeastUpTo(int* entries, nint last)
    {
        Vector128<int> least = Vector128.Create(int.MaxValue), first = Vector128.Create(LevelBias);
        for (int* row = entries; row >= entries - last; row -= Levels, first += Vector128.Create(Levels))
        {
            least = Vector128.Min(least, Keys(row) + first);
        }

        return LeastLane(least);
    }

    /// <summary>Stores eight costs from a table that has a row of eight entries for each sample, and returns the least.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly int StoreCosts(int* rows, int* costs)
    {
        if (Avx2.IsSupported)
        {
            var all = Sum256(rows, Levels);
            all.Store(costs);
            return LeastLane(Fold(all));
        }

        SumHalves(rows, Levels, out var lower, out var upper);
        lower.Store(costs);
        upper.Store(costs + 4);
        return LeastLane(Vector128.Min(lower, upper));
    }

    /// <summary>The lesser of each two keys among eight levels that count from 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Vector128<int> Keys(int* entries)
    {
        // An entry's place is sample − level, so the lanes run from the highest level down.
        int* row = entries - (Levels - 1);
        if (Avx2.IsSupported)
        {
            return Fold(Sum256(row, pitch: 1) + Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0));
        }

        SumHalves(row, pitch: 1, out var lower, out var upper);
        return Vector128.Min(lower + Vector128.Create(7, 6, 5, 4), upper + Vector128.Create(3, 2, 1, 0));
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<int> Fold(Vector256<int> keys) => Vector128.Min(keys.GetLower(), keys.GetUpper());

    [MethodImpl(AggressiveInlining)]
    private static int LeastLane(Vector128<int> keys)
    {
        if (AdvSimd.Arm64.IsSupported)
        {
            return AdvSimd.Arm64.MinAcross(keys).ToScalar();
        }

        keys = Vector128.Min(keys, Vector128.Shuffle(keys, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Min(keys, Vector128.Shuffle(keys, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(AggressiveInlining)]
    private readonly Vector256<int> Sum256(int* row, nint pitch) =>
        Vector256.Load(row + (_0 * pitch)) + Vector256.Load(row + (_1 * pitch)) + Vector256.Load(row + (_2 * pitch))
        + (Vector256.Load(row + (_3 * pitch)) + Vector256.Load(row + (_4 * pitch)) + Vector256.Load(row + (_5 * pitch)))
        + (Vector256.Load(row + (_6 * pitch)) + Vector256.Load(row + (_7 * pitch)) + Vector256.Load(row + (_8 * pitch)));

    [MethodImpl(AggressiveInlining)]
    private readonly void SumHalves(int* row, nint pitch, out Vector128<int> lower, out Vector128<int> upper)
    {
        SumThree(row + (_0 * pitch), row + (_1 * pitch), row + (_2 * pitch), out lower, out upper);
        SumThree(row + (_3 * pitch), row + (_4 * pitch), row + (_5 * pitch), out var middleLower, out var middleUpper);
        SumThree(row + (_6 * pitch), row + (_7 * pitch), row + (_8 * pitch), out var lastLower, out var lastUpper);
        lower += middleLower + lastLower;
        upper += middleUpper + lastUpper;
    }

    [MethodImpl(AggressiveInlining)]
    private static void SumThree(int* a, int* b, int* c, out Vector128<int> lower, out Vector128<int> upper)
    {
        lower = Vector128.Load(a) + Vector128.Load(b) + Vector128.Load(c);
        upper = Vector128.Load(a + 4) + Vector128.Load(b + 4) + Vector128.Load(c + 4);
    }
}
