using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

/// <summary>By sample − level, how much that sample's log (k² + d²) grows from the level to the next.</summary>
internal static unsafe class SlopeTable
{
    // Nine entries add up within 16 bits.
    private const int Steepest = short.MaxValue / 9;

    public static void Fill(short* slopes, int furthest, double k)
    {
        double scale = Steepest / Enumerable.Range(0, furthest + 1).Max(Rise);
        for (int offset = -furthest; offset <= furthest; offset++)
        {
            // Mirrored entries cancel exactly, so that a tie goes to the lower level. None is 0, so that a far sample still
            // pulls.
            long size = Math.Max(1, Q.Round(scale * Rise(offset > 0 ? offset - 1 : -offset)));
            slopes[offset] = (short)(offset > 0 ? -size : size);
        }

        double Rise(int distance) => Math.Log(((k * k) + ((distance + 1) * (distance + 1))) / ((k * k) + (distance * distance)));
    }

    /// <summary>At how many of eight levels the cost falls, for the window around one column of three rows.</summary>
    /// <param name="slopes">The table, less the first level.</param>
    /// <param name="above">The sample above the centre.</param>
    /// <param name="middle">The centre.</param>
    /// <param name="below">The sample below it.</param>
    [MethodImpl(AggressiveInlining)]
    public static nint CountFalling(short* slopes, byte* above, byte* middle, byte* below)
    {
        short* lastLevel = slopes - (Vector128<short>.Count - 1);
        var sum = SumOfThree(lastLevel, above) + SumOfThree(lastLevel, middle) + SumOfThree(lastLevel, below);
        return Sse2.IsSupported
            ? BitOperations.PopCount(sum.AsByte().ExtractMostSignificantBits() & 0xAAAA)
            : Vector128.Sum(sum >>> 15);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<short> SumOfThree(short* slopes, byte* row) =>
        Vector128.Load(slopes + row[-1]) + Vector128.Load(slopes + row[0]) + Vector128.Load(slopes + row[1]);
}
