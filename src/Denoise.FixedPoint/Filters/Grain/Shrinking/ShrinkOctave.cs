using static Denoise.FixedPoint.ShrinkScratch;

namespace Denoise.FixedPoint;

/// <summary>
/// The grain in one octave's input: the part of each band that does not stand out, plus the coarser octaves' grain.
/// </summary>
internal abstract class ShrinkOctave(RowShape shape) : RowSource(shape, depth: 3)
{
    /// <summary>Takes a frame's settings, in this octave and the coarser ones, and pools the first pair.</summary>
    public abstract void Start(GrainNoise noise, double scale, double leastSensitivity);
}

/// <summary>
/// Rows go through in pairs, which share their pools. A pair completes the grain of its first row and of the one above.
/// </summary>
internal sealed unsafe class ShrinkOctave<V, TOctave>(
    RowShape shape, RowSource input, ShrinkOctave? coarser, Sensitivity<V> sensitivity, ShrinkScratch scratch)
    : ShrinkOctave(shape)
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    // A loop that looks to the side runs this far behind the one before it.
    private const int SkewBytes = 64;

    // The first pair has none above it, so it is pooled this many times over.
    private const int FirstPairRepeats = 3;

    private RowPair _pair = new()
    {
        NextBands = new(shape.Memory, shape.Bytes + TileBytes + SkewBytes),
        Magnitudes = scratch.Magnitudes,
        Shares = scratch.Shares,
        Spread = scratch.Spread,
        FadingSums = shape.Allocate(Pools.Count),
        Pools = shape.Memory.Allocate<Pools>(Pools.Directions),
        Carried = shape.Allocate(ShrinkKernel<V>.CarriedRows)[0],
        Step = TOctave.Step,
        ScaleQ15 = (int)Q.Round((TOctave.Number == 0 ? GrainTuning.LargestGain : 1) / 16, 15),
    };

    public override void Start(GrainNoise noise, double scale, double leastSensitivity)
    {
        for (int i = 0; i < Pools.Directions; i++)
        {
            _pair.Pools[i] = Pools.For(2 * i, TOctave.Number, noise, scale, leastSensitivity);
        }

        // The coarser octave reads from further up, so it goes first.
        coarser?.Start(noise, scale, leastSensitivity);
        Restart(Octaves.FirstPair - 1);
        Fetch(Octaves.FirstPair);
        new Span<byte>(_pair.FadingSums[0], Pools.Count * Shape.Bytes).Clear();
        AnalyseKernel<V, TOctave>.Run(_pair, Tile.Within(0, Shape.Bytes, Shape.Bytes));
        for (int i = 0; i < FirstPairRepeats; i++)
        {
            for (int start = 0; start < Shape.Bytes; start += TileBytes)
            {
                ShareKernel<V, TOctave>.Run(_pair, Tile.Within(start, TileBytes, Shape.Bytes));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    protected override int Make(int y)
    {
        // Whatever makes these rows uses the scratch rows too, so all are fetched before the work starts.
        int first = y + 1;
        _pair.CoarseFirst = coarser is null ? scratch.Zeros : coarser[first / 2];
        _pair.CoarseBelow = coarser is null ? scratch.Zeros : coarser[(first / 2) + 1];
        Fetch(first + 2);
        byte* upper = Slot(y), lower = Slot(y + 1);
        for (int start = 0, bytes = Shape.Bytes; start < bytes + (2 * SkewBytes); start += TileBytes)
        {
            var behind = Tile.Within(start - SkewBytes, TileBytes, bytes);
            AnalyseKernel<V, TOctave>.Run(_pair, Tile.Within(start, TileBytes, bytes));
            ShareKernel<V, TOctave>.Run(_pair, behind);
            ShrinkKernel<V>.Run(_pair, behind);
            ShrinkKernel<V>.GatherAlong(_pair, upper, lower, Tile.Within(start - (2 * SkewBytes), TileBytes, bytes));
        }

        return y + 2;
    }

    /// <summary>Moves on to analysing the pair that starts at a row.</summary>
    private void Fetch(int first)
    {
        _pair.Above = input[first - 1];
        _pair.First = input[first];
        _pair.Second = input[first + 1];
        _pair.Below = input[first + 2];
        _pair.Sensitivity = sensitivity[first * (1 << TOctave.Number)];
        (_pair.Bands, _pair.NextBands) = (_pair.NextBands, _pair.NextBands.Following(Shape.Bytes));
    }
}
