namespace Denoise.FixedPoint;

/// <summary>Every other row of an octave's input, smoothed by [1 2 1]/4 both ways: the input of the next octave.</summary>
/// <param name="shape">The shape of the rows.</param>
/// <param name="input">The octave's input.</param>
/// <param name="scratch">A row that is free between calls.</param>
/// <param name="lit">What to show the rows to, as the picture's brightness.</param>
internal sealed unsafe class LowBand<V, TOctave>(RowShape shape, RowSource input, byte* scratch, Sensitivity<V>[] lit)
    : RowSource(shape, depth: Octaves.LookAhead(TOctave.Number + 1) + 1)
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    [MethodImpl(AggressiveOptimization)]
    protected override int Make(int y)
    {
        Smooth(input[(2 * y) - 1], input[2 * y], input[(2 * y) + 1], scratch);
        Smooth(scratch - TOctave.Step, scratch, scratch + TOctave.Step, Slot(y));
        foreach (var sensitivity in lit)
        {
            sensitivity.Make(y * (2 << TOctave.Number), (short*)Slot(y));
        }

        return y + 1;
    }

    private void Smooth(byte* before, byte* centre, byte* after, byte* target) =>
        PaddedRowDriver.Sweep<short, V, Smoothed>(
            new((short*)before, (short*)centre, (short*)after), (short*)target, Shape.Length);

    private readonly struct Smoothed(short* before, short* centre, short* after) : IPaddedKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public V At(nint x) => new Taps<V>(V.Load(before + x), V.Load(centre + x), V.Load(after + x)).Low;
    }
}
