namespace Denoise.FixedPoint;

/// <summary>A level's input, smoothed by [1 2 1]/4 both ways: the input of the next level.</summary>
/// <param name="shape">The shape of the rows.</param>
/// <param name="input">The level's input.</param>
/// <param name="level">The level's taps, and how many of its rows make one of the next.</param>
/// <param name="scratch">A row that is free between calls.</param>
/// <param name="sensitivity">What to give the brightness to, if anything.</param>
internal sealed unsafe class LowBand<V>(
    RowShape shape, RowSource input, LevelShape level, byte* scratch, Sensitivity<V>? sensitivity)
    : RowSource(shape, depth: level.Coarser!.LookAhead + 1)
    where V : struct, ILanes<V>
{
    [MethodImpl(AggressiveOptimization)]
    protected override int Make(int y)
    {
        byte* row = Slot(y);
        int centre = y * level.RowsPerCoarseRow;
        Smooth(input[centre - level.RowStep], input[centre], input[centre + level.RowStep], scratch, Shape.Bytes);
        Smooth(scratch - level.ColumnBytes, scratch, scratch + level.ColumnBytes, row, Shape.Bytes);
        sensitivity?.See(centre, row);
        return y + 1;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Smooth(byte* before, byte* centre, byte* after, byte* target, nint bytes)
    {
        for (nint x = 0; x < bytes; x += 2 * V.Count)
        {
            Taps.Put(target, x, V.Midpoint(V.Midpoint(Taps.At<V>(before, x), Taps.At<V>(after, x)), Taps.At<V>(centre, x)));
        }
    }
}
