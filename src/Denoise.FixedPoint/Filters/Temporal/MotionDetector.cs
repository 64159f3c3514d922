using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Decides, from the differences around each pair of samples, how much of the noise their new means are to hold. The square of
/// that share is the Kalman gain. A cell is 3×2 differences, and a window is 3×3 cells.
/// </summary>
internal sealed unsafe class MotionDetector<V>
    where V : struct, ILanes<V>
{
    /// <summary>How far a window reaches to each side.</summary>
    public const int Reach = 1 + CellWidth;

    /// <summary>Differences are in eighths of a deviation.</summary>
    public const int OneQ3 = 8;

    private const int CellWidth = 3;

    // Differences count up to 8 deviations. Two squares then add up to 2^13 at most.
    private const int LargestQ3 = 8 * OneQ3, PointNoiseQ6 = 2 * OneQ3 * OneQ3;

    // What a mean square of 1 adds up to in a cell's energy, and what a mean of 1 does in its sum.
    private const int CellUnit = 6 * OneQ3, WindowUnit = 9 * CellUnit;

    private readonly RowRing _stillSharesQ15, _pointEnergiesQ6, _pointSumsQ3, _cellEnergies, _cellSumsQ3;
    private readonly short* _columnEnergies, _columnSumsQ3, _noiseEnergies, _zeros;
    private readonly int _width;
    private ChangeRamp _energy, _windowMean, _point, _column, _line;
    private int _cellMeanWeight, _pairsCompared;

    public MotionDetector(WorkingMemory memory, int width)
    {
        _width = width;
        int cellNoise = (int)Math.Round(CellUnit * (1 + (CellMeanWeight / 6)));
        (_stillSharesQ15, _pointEnergiesQ6, _pointSumsQ3) = (Ring(2, 0), Ring(2, PointNoiseQ6), Ring(4, 0));
        (_cellEnergies, _cellSumsQ3) = (Ring(3, 0), Ring(3, 0));
        _columnEnergies = (short*)Ring(1, 3 * cellNoise)[0];
        _columnSumsQ3 = (short*)Ring(1, 0)[0];
        _noiseEnergies = (short*)Ring(1, cellNoise)[0];
        _zeros = (short*)Ring(1, 0)[0];

        // Margins are never written again. They hold what noise gives on average, as do the rows beyond the top and the bottom.
        // Another colour of a mosaic may be a block wider, and reads zeros there.
        RowRing Ring(int depth, int fill)
        {
            var ring = new RowRing(memory, depth, width * sizeof(short), marginBytes: (Block + 1) * sizeof(short));
            for (int row = 0; row < depth; row++)
            {
                new Span<short>((short*)ring[row] - CellWidth, width + (2 * CellWidth)).Fill((short)fill);
            }

            return ring;
        }
    }

    public void Begin(TemporalNoise noise)
    {
        _pairsCompared = 0;

        // A cell's squared sum is divided by 512 where it should be by 48.
        _cellMeanWeight = (int)Math.Round(CellMeanWeight * 512 / CellUnit / (noise.CellGain * noise.CellGain));
        double energy = WindowUnit * (1 + (CellMeanWeight / 6));
        _energy = new(energy * (1 + (EnergyMargin * noise.WideGain)), WindowUnit * EnergyRamp * noise.WideGain);
        _windowMean = new(WindowUnit * WindowMeanStart * noise.WideGain, WindowUnit * WindowMeanRamp);
        _point = new(OneQ3 * OneQ3 * PointStart * noise.CellGain, OneQ3 * OneQ3 * PointRamp);
        double column = OneQ3 * Math.Sqrt(6) * noise.CellGain, line = OneQ3 * Math.Sqrt(18) * noise.WideGain;
        (_column, _line) = (new(column * LineStart, column * LineRamp), new(line * LineStart, line * LineRamp));
    }

    public void Compare(BlockRow blocks, int pair)
    {
        Normalize(blocks, pair);
        SumCells(pair);
        _pairsCompared = pair + 1;
    }

    /// <summary>The sums of one of the last four pairs' differences, or zeros for a pair that has not been compared.</summary>
    [MethodImpl(AggressiveInlining)]
    public short* SumsQ3(int pair) => pair < _pairsCompared ? (short*)_pointSumsQ3[pair] : _zeros;

    /// <summary>Writes a pair's shares, once the pair below has been compared if there is one.</summary>
    public void FindShares(int pair, bool isLast, short* sharesQ15)
    {
        SumDown(_cellEnergies, _noiseEnergies, pair, isLast, _columnEnergies);
        SumDown(_cellSumsQ3, _zeros, pair, isLast, _columnSumsQ3);
        Decide(pair, isLast, sharesQ15);
    }

    /// <summary>The magnitude of the sum of three cells side by side.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V SizeAcross(short* middle) => V.Abs(V.Load(middle - CellWidth) + V.Load(middle) + V.Load(middle + CellWidth));

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Normalize(BlockRow blocks, int pair)
    {
        int row = (2 * pair) - blocks.Top;
        short* upper = blocks.Differences[row], lower = blocks.Differences[row + 1], sums = (short*)_pointSumsQ3[pair];
        short* stillShares = (short*)_stillSharesQ15[pair], energies = (short*)_pointEnergiesQ6[pair];
        byte** shares = blocks.SharesQ8 + row;
        BlockPlan* plan = blocks.Plans;
        V most = V.Of(LargestQ3), least = V.Of(-LargestQ3), one = V.Of(short.MaxValue), quarterStep = V.Of(32);
        V square = V.Of((int)(0.52 * short.MaxValue)), cube = V.Of((int)(0.227 * short.MaxValue));
        V wariness = V.Of((int)(Wariness * short.MaxValue));
        for (nint x = 0, width = _width; x < width; plan++)
        {
            byte* oldShares = shares[plan->Step.Down] + plan->Step.Right;
            V perNoiseQ18 = V.Of(plan->PerNoiseQ18), leastShare = V.Of(plan->LeastShareQ15);
            for (nint end = x + Block; x < end; x += V.Count)
            {
                // The cubic is 1/√(1 + share²) to 0.5%. It both takes the history's noise out of a difference, and turns the
                // share of a mean of n frames into that of n + 1.
                V share = (V.Load(oldShares + x) << 7) + quarterStep, variance = V.MultiplyQ15(share, share);
                V narrowing = one - V.MultiplyQ15(variance, square - V.MultiplyQ15(share, cube));
                V.Store(stillShares + x, V.Max(V.MultiplyQ15(share, narrowing), leastShare));

                V toDeviationsQ18 = V.MultiplyQ15(narrowing + V.MultiplyQ15(variance, wariness), perNoiseQ18);
                V a = Lane.Clamp(V.MultiplyQ15(V.Load(upper + x), toDeviationsQ18), least, most);
                V b = Lane.Clamp(V.MultiplyQ15(V.Load(lower + x), toDeviationsQ18), least, most);
                V.Store(sums + x, a + b);
                V.Store(energies + x, (a * a) + (b * b));
            }
        }
    }

    // A sum is within ±384, so its two factors fit, and a cell's energy is under 2^14.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void SumCells(int pair)
    {
        short* sums = (short*)_pointSumsQ3[pair], energies = (short*)_pointEnergiesQ6[pair];
        short* cellSums = (short*)_cellSumsQ3[pair], cellEnergies = (short*)_cellEnergies[pair];
        V weight = V.Of(_cellMeanWeight), half = V.Of(OneQ3 / 2);
        for (nint x = 0, width = _width; x < width; x += V.Count)
        {
            V sum = V.Load(sums + x - 1) + V.Load(sums + x) + V.Load(sums + x + 1);
            V energyQ6 = V.Load(energies + x - 1) + V.Load(energies + x) + V.Load(energies + x + 1);
            V.Store(cellSums + x, sum);
            V.Store(cellEnergies + x, ((energyQ6 + half) >>> 3) + V.MultiplyQ15(sum << 6, sum * weight));
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void SumDown(RowRing cells, short* beyond, int pair, bool isLast, short* target)
    {
        short* above = pair == 0 ? beyond : (short*)cells[pair - 1], own = (short*)cells[pair];
        short* below = isLast ? beyond : (short*)cells[pair + 1];
        for (nint x = 0, width = _width; x < width; x += V.Count)
        {
            V.Store(target + x, V.AddClamped(V.Load(above + x) + V.Load(own + x), V.Load(below + x)));
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Decide(int pair, bool isLast, short* sharesQ15)
    {
        short* energies = _columnEnergies, sums = _columnSumsQ3, cells = (short*)_cellSumsQ3[pair];
        short* above = pair == 0 ? _zeros : (short*)_pointSumsQ3[pair - 1], own = (short*)_pointSumsQ3[pair];
        short* below = isLast ? _zeros : (short*)_pointSumsQ3[pair + 1];
        short* points = (short*)_pointEnergiesQ6[pair], stillShares = (short*)_stillSharesQ15[pair];
        ChangeRampLanes<V> ofEnergy = new(_energy), ofMean = new(_windowMean), ofPoint = new(_point);
        ChangeRampLanes<V> ofColumn = new(_column), ofLine = new(_line);
        V one = V.Of(short.MaxValue);
        for (nint x = 0, width = _width; x < width; x += V.Count)
        {
            short* energy = energies + x;
            V inWindow = V.AddClamped(V.AddClamped(V.Load(energy - CellWidth), V.Load(energy)), V.Load(energy + CellWidth));
            V column = V.Load(above + x) + V.Load(own + x) + V.Load(below + x);
            V wide = V.AddOrFull(ofEnergy.At(inWindow), ofMean.At(SizeAcross(sums + x)));
            V thin = V.AddOrFull(ofColumn.At(V.Abs(column)), ofLine.At(SizeAcross(cells + x)));
            V still = V.SubtractOrZero(V.SubtractOrZero(one, ofPoint.At(V.Load(points + x))), V.AddOrFull(wide, thin));
            V.Store(sharesQ15 + x, one - V.MultiplyQ15(one - V.Load(stillShares + x), V.MultiplyQ15(still, still)));
        }
    }
}
