using static Denoise.FixedPoint.GrainTuning;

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
    // The first pair has none above it, so it is pooled this many times over.
    private const int FirstPairRepeats = 3;

    private RowPair _pair = new()
    {
        Magnitudes = scratch.Magnitudes,
        Shares = scratch.Shares,
        Spread = scratch.Spread,
        FadingSums = shape.Allocate(PoolColumns<V, TOctave>.Count)[0],
        Pools = shape.Memory.Allocate<Pools>(1),
        Carried = shape.Allocate(ShrinkKernel<V, TOctave>.CarriedRows)[0],
        ScaleQ15 = (int)Q.Round(
            LargestGain(TOctave.Number) / (TOctave.Number == 0 ? 1 : LargestGain(TOctave.Number - 1)) / 16, 15),
    };

    public override void Start(GrainNoise noise, double scale, double leastSensitivity)
    {
        *_pair.Pools = Pools.For(TOctave.Number, noise, scale, leastSensitivity);

        // The coarser octave reads from further up, so it goes first.
        coarser?.Start(noise, scale, leastSensitivity);
        Restart(Octaves.FirstPair - 1);
        Fetch(Octaves.FirstPair);
        new Span<byte>(_pair.FadingSums, PoolColumns<V, TOctave>.Count * Shape.Bytes).Clear();
        for (int start = 0; start < Shape.Bytes + Tile.SkewBytes; start += Tile.Bytes)
        {
            Analyse(start);
            for (int i = 0; i < FirstPairRepeats; i++)
            {
                ShareKernel<V, TOctave>.Run(_pair, Tile.At(start - Tile.SkewBytes, Shape.Bytes));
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
        for (int start = 0, bytes = Shape.Bytes; start < bytes + (2 * Tile.SkewBytes); start += Tile.Bytes)
        {
            var behind = Tile.At(start - Tile.SkewBytes, bytes);
            Analyse(start);
            ShareKernel<V, TOctave>.Run(_pair, behind);
            _pair.Spread.Slide();
            ShrinkKernel<V, TOctave>.Run(_pair, behind);
            ShrinkKernel<V, TOctave>.GatherAlong(_pair, upper, lower, Tile.At(start - (2 * Tile.SkewBytes), bytes));
        }

        return y + 2;
    }

    [MethodImpl(AggressiveInlining)]
    private void Analyse(int start)
    {
        _pair.Magnitudes.Slide();
        AnalyseKernel<V, TOctave>.Run(_pair, Tile.At(start, Shape.Bytes));
    }

    /// <summary>Moves on to analysing the pair that starts at a row.</summary>
    private void Fetch(int first)
    {
        _pair.Rows = _pair.NextRows;
        _pair.NextRows.Above = input[first - 1];
        _pair.NextRows.First = input[first];
        _pair.NextRows.Second = input[first + 1];
        _pair.NextRows.Below = input[first + 2];
        _pair.Sensitivity = sensitivity[first * (1 << TOctave.Number)];
    }
}
