namespace Denoise.FixedPoint;

/// <summary>Every other row of a level's input, smoothed by [1 2 1]/4 both ways: the input of the next level.</summary>
/// <param name="shape">The shape of the rows.</param>
/// <param name="level">The level.</param>
/// <param name="input">Its input.</param>
/// <param name="scratch">A row that is free between calls.</param>
/// <param name="sensitivity">What to give the brightness to, if anything.</param>
internal sealed unsafe class LowBand<V>(RowShape shape, int level, RowSource input, byte* scratch, Sensitivity<V>? sensitivity)
    : RowSource(shape, depth: Levels.LookAhead(level + 1) + 1)
    where V : struct, ILanes<V>
{
    [MethodImpl(AggressiveOptimization)]
    protected override int Make(int y)
    {
        Smooth(input[(2 * y) - 1], input[2 * y], input[(2 * y) + 1], scratch, Shape.Bytes);
        Smooth(scratch - Levels.TapBytes(level), scratch, scratch + Levels.TapBytes(level), Slot(y), Shape.Bytes);
        sensitivity?.Make(2 * y, Slot(y));
        return y + 1;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Smooth(byte* before, byte* centre, byte* after, byte* target, nint bytes)
    {
        for (nint x = 0; x < bytes; x += 2 * V.Count)
        {
            Taps.Put(target, x, new Taps<V>(Taps.At<V>(before, x), Taps.At<V>(centre, x), Taps.At<V>(after, x)).Low);
        }
    }
}
