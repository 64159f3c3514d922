namespace Denoise.FixedPoint;

/// <summary>The three octaves of one component, joined up: rows of working values in, rows of grain out.</summary>
internal sealed unsafe class GrainPyramid<V>
    where V : struct, ILanes<V>
{
    private readonly PictureRows _input;
    private readonly RowSource _middle, _coarse;
    private readonly ShrinkOctave _finest;
    private readonly Sensitivity<V> _sensitivity;

    /// <param name="shape">The shape of the rows.</param>
    /// <param name="input">The component.</param>
    /// <param name="scratch">Rows of at least that shape, which pyramids may share.</param>
    /// <param name="sensitivity">How its noise varies.</param>
    /// <param name="lit">The sensitivities that take their brightness from this component.</param>
    public GrainPyramid(
        RowShape shape, PictureRows input, ShrinkScratch scratch, Sensitivity<V> sensitivity, Sensitivity<V>[] lit)
    {
        (_input, _sensitivity) = (input, sensitivity);
        _middle = new LowBand<V, FinestOctave>(shape, input, scratch.HalfSmoothed, []);
        _coarse = new LowBand<V, MiddleOctave>(shape, _middle, scratch.HalfSmoothed, lit);
        _finest = Octave<FinestOctave>(input, Octave<MiddleOctave>(_middle, Octave<CoarsestOctave>(_coarse, coarser: null)));

        ShrinkOctave Octave<TOctave>(RowSource rows, ShrinkOctave? coarser)
            where TOctave : struct, IOctave => new ShrinkOctave<V, TOctave>(shape, rows, coarser, sensitivity, scratch);
    }

    /// <summary>A padded row of grain. The rows that the coarsest octave looks ahead to must be there.</summary>
    public short* this[int y] => (short*)_finest[y];

    /// <summary>Starts a frame, once the rows for its first are there.</summary>
    /// <param name="plan">The noise.</param>
    /// <param name="scale">The working values that a native level of it makes in this component.</param>
    public void Start(GrainPlan plan, double scale)
    {
        _input.Restart(0);
        _middle.Restart();
        _coarse.Restart();
        _finest.Start(plan.Noise, scale * plan.GreatestFactor, _sensitivity.Least);
    }
}
