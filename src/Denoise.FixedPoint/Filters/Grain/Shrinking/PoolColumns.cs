using static Denoise.FixedPoint.GrainTuning;
using static Denoise.FixedPoint.Taps;
using static Denoise.FixedPoint.TileRows;

namespace Denoise.FixedPoint;

/// <summary>Steps through a tile by vectors. Asking for a pool moves its fading sum on to the next pair.</summary>
/// <remarks>
/// <code>
/// vertical and diagonal edges      horizontal edges and the tilt
///        .   .   .                 .       .       .      the pairs above, each counting less
///        o   X   o                 o       X       o      the pair of rows, which has one share for X
///        o   X   o                 o       X       o
///        .   .   .                 .       .       .      the next pair, which has just been analysed
/// </code>
/// Columns are 1, 2 or 4 samples apart, by octave. A pool is a mean of two fading sums: one that ends at the pair, and one that
/// ends at the next. <see cref="Pools"/> sees to it that each fits a short, so a pool and its sibling fit an unsigned one.
/// </remarks>
internal unsafe struct PoolColumns<V, TOctave>
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    private readonly V _largest, _factor;
    private readonly byte* _end;
    private byte* _magnitudes, _sums, _shares, _sensitivity;
    private V _sensitivityQ15;

    [MethodImpl(AggressiveInlining)]
    public PoolColumns(in RowPair pair, in Tile tile)
    {
        (_largest, _factor) = (V.Of(pair.Pools->Largest), V.Of(pair.Pools->Factor));

        // The magnitudes were written a skew ahead.
        _magnitudes = pair.Magnitudes.First + tile.Inset - Tile.SkewBytes - VectorBytes;
        _shares = pair.Shares.First + tile.Inset - VectorBytes;
        _sums = pair.FadingSums + (Count * (tile.Start - VectorBytes));
        _sensitivity = pair.Sensitivity + tile.Start;
        _end = pair.Sensitivity + tile.End;
    }

    /// <summary>The rows of <see cref="RowPair.FadingSums"/>.</summary>
    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => TOctave.Number == Octaves.Coarsest ? Group.Slopes : Group.Pools;
    }

    private static int VectorBytes => 2 * V.Count;

    [MethodImpl(AggressiveInlining)]
    public bool Advance()
    {
        if (_sensitivity >= _end)
        {
            return false;
        }

        _sensitivityQ15 = At<V>(_sensitivity, 0);
        _sensitivity += VectorBytes;
        _magnitudes += VectorBytes;
        _shares += VectorBytes;
        _sums += Count * VectorBytes;
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Get(int group) => At<V>(_shares, group * Pitch);

    [MethodImpl(AggressiveInlining)]
    public readonly void Put(int group, V share) => Taps.Put(_shares, group * Pitch, share);

    /// <summary>Slopes stand out by themselves, so their own column and pair count for more.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V VerticalSlopes(V tailLimit)
    {
        V magnitudes = V.AddOrFull(SumOfThree(Group.VerticalSlopes, 1), Own(Group.VerticalSlopes));
        V before = Fade(Group.VerticalSlopes, magnitudes, VerticalSlopeDecayBits, tailLimit, out V after);
        return V.Average(before, V.Average(before, after));
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V HorizontalSlopes(V tailLimit)
    {
        V magnitudes = SumOfThree(Group.HorizontalSlopes, 2);
        V before = Fade(Group.HorizontalSlopes, magnitudes, HorizontalSlopeDecayBits, tailLimit, out V after);
        return V.Average(before, V.Average(before, after));
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Plain(int pool, int steps, V tailLimit) =>
        V.Average(Fade(pool, SumOfThree(pool, steps), OtherDecayBits, tailLimit, out V after), after);

    /// <summary>Signed, and twice the mean of its two sums.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Tilt()
    {
        V before = At<V>(_sums, Group.Tilt * VectorBytes);
        V after = Scaled(Beside(Group.Tilt, -2) + Own(Group.Tilt) + Beside(Group.Tilt, 2)) + (before >> OtherDecayBits);
        Taps.Put(_sums, Group.Tilt * VectorBytes, after);
        return before + after;
    }

    /// <summary>Returns the sum that ends at this pair, and leaves the one that ends at the next.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly V Fade(int pool, V magnitudes, int decayBits, V tailLimit, out V after)
    {
        V before = At<V>(_sums, pool * VectorBytes);
        after = Scaled(V.MinUnsigned(magnitudes, _largest)) + V.Min(before >>> decayBits, tailLimit);
        Taps.Put(_sums, pool * VectorBytes, after);
        return before;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly V Scaled(V sum) => V.MultiplyQ15(TOctave.Number == 0 ? sum : sum * _factor, _sensitivityQ15);

    [MethodImpl(AggressiveInlining)]
    private readonly V SumOfThree(int pool, int steps) =>
        V.AddOrFull(Own(pool), V.AddOrFull(Beside(pool, -steps), Beside(pool, steps)));

    [MethodImpl(AggressiveInlining)]
    private readonly V Own(int pool) => V.Load((short*)(_magnitudes + (pool * Pitch)));

    [MethodImpl(AggressiveInlining)]
    private readonly V Beside(int pool, int steps) => V.Load((short*)(_magnitudes + (pool * Pitch) + (steps * TOctave.Step)));
}
