namespace Denoise.FixedPoint;

/// <summary>Tallies 5×5 blocks for a <see cref="BartlettEstimator"/>, one block to a lane.</summary>
/// <remarks>
/// Each row is split five ways as it arrives, so that each of a block's 25 cells is a row of its own. Variances are kept times
/// n·(n − 1), below 2^26 (2^42 when deep), on lanes four times as wide as a sample.
/// </remarks>
internal sealed unsafe class BartlettProbe<TSample, V> : Probe
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private const int Side = 5, Cells = Side * Side;

    // The χ² points of 3 degrees of freedom at 5% and 95%, and Bartlett's G for each bit of (mean s²)⁴ / Π s².
    private const double LowChi = 0.3518, HighChi = 7.8147;
    private const double StatisticPerBit = 23 * 0.6931471805599453 / (1 + (((4.0 / 23) - (1.0 / 92)) / 9));

    private readonly BartlettEstimator _estimator;
    private readonly long[] _tally;
    private readonly Interleaver _splitter;
    private readonly Rows _cells;
    private readonly int _firstColumn;
    private readonly int _blocks;
    private readonly V _lowExcess = V.Of(Q.Round(LowChi / StatisticPerBit, LogBits));
    private readonly V _highExcess = V.Of(Q.Round(HighChi / StatisticPerBit, LogBits));

    public BartlettProbe(Channel channel, BartlettEstimator estimator)
        : base(reach: Side - 1)
    {
        // A block belongs to the strip that owns its first column.
        _firstColumn = channel.OwnedFirst + ((Side - ((channel.Origin + channel.OwnedFirst) % Side)) % Side);
        _blocks = Math.Max(0, Math.Min(channel.OwnedEnd + Side - 1, channel.Width) - _firstColumn) / Side;
        _estimator = estimator;
        _tally = estimator.NewTally(channel.Memory);

        // Lanes past the last block read zeros, and are skipped as any flat block is.
        int cellBytes = WorkingMemory.Aligned((_blocks + V.Count) * sizeof(TSample));
        _cells = channel.Memory.AllocateRows(Cells, cellBytes);
        _splitter = new Interleaver([0, 1, 2, 3, 4], sizeof(TSample), cellBytes);
    }

    private static int LogBits
    {
        [MethodImpl(AggressiveInlining)]
        get => sizeof(TSample) == 1 ? 14 : 26;
    }

    // A least-squares fit of (log2 (1 + t) − t) / (t·(1 − t)) in powers of −t, the highest first, with LogBits.
    private static ReadOnlySpan<int> Bow
    {
        [MethodImpl(AggressiveInlining)]
        get => sizeof(TSample) == 1
            ? [1321, 3891, 7182]
            : [598_766, 2_793_898, 6_275_871, 9_825_225, 13_423_095, 18_686_625, 29_708_349];
    }

    // Serpentines along rows, columns, diagonals and anti-diagonals.
    private static ReadOnlySpan<byte> Walks =>
    [
        0, 1, 2, 3, 4, 9, 8, 7, 6, 5, 10, 11, 12, 13, 14, 19, 18, 17, 16, 15, 20, 21, 22, 23, 24,
        0, 5, 10, 15, 20, 21, 16, 11, 6, 1, 2, 7, 12, 17, 22, 23, 18, 13, 8, 3, 4, 9, 14, 19, 24,
        0, 5, 1, 2, 6, 10, 15, 11, 7, 3, 4, 8, 12, 16, 20, 21, 17, 13, 9, 14, 18, 22, 23, 19, 24,
        4, 9, 3, 2, 8, 14, 19, 13, 7, 1, 0, 6, 12, 18, 24, 23, 17, 11, 5, 10, 16, 22, 21, 15, 20,
    ];

    public override void Observe(Rows rows, int count, int firstRow)
    {
        for (int i = 0; i < count; i++)
        {
            var (blockRow, rowInBlock) = Math.DivRem(firstRow + i, Side);
            if (!_estimator.Wants(blockRow))
            {
                continue;
            }

            _splitter.Split(rows[i] + (_firstColumn * sizeof(TSample)), _cells[rowInBlock * Side], _blocks * Side);
            for (int block = 0; rowInBlock == Side - 1 && block < _blocks; block += V.Count)
            {
                // A weight has 12 bits and a deviation 15 (24 and 23 when deep), so 16 lanes of products add up within one.
                var cells = _cells.Shift(block * sizeof(TSample));
                V weight = Weight(cells);
                BartlettEstimator.Add(_tally, blockRow, V.Sum(weight), V.Sum(weight * Deviation(cells)));
            }
        }
    }

    /// <summary>log2 x, within 3·10⁻⁴ (10⁻⁶ when deep), for x above 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Log2(V x)
    {
        V t = (V.Normalize(x, out V shift) >>> (V.Bits - 1 - LogBits)) - V.Of(1 << LogBits);
        V fit = V.Of(Bow[0]);
        foreach (int coefficient in Bow[1..])
        {
            fit = V.Of(coefficient) - Product(t, fit);
        }

        V bow = Product(Product(t, V.Of(1 << LogBits) - t), fit);
        return ((V.Of(V.Bits - 1) - shift) << LogBits) + t + bow;
    }

    /// <summary>
    /// Of two numbers with <see cref="LogBits"/>, which are written out because NEON shifts faster by a literal.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static V Product(V a, V b) => sizeof(TSample) == 1 ? (a * b) >>> 14 : (a * b) >>> 26;

    /// <summary>⌊√x⌋, a bit at a time, for x below 4^bits.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Root(V x, int bits)
    {
        V root = default;
        for (V bit = V.Of(1L << (2 * (bits - 1))); bits > 0; bits--, bit >>>= 2)
        {
            V trial = root + bit, fits = V.AtMost(trial, x);
            x -= trial & fits;
            root = (root >>> 1) + (bit & fits);
        }

        return root;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private V Weight(Rows cells)
    {
        V total = default, logs = default, flat = default;
        fixed (byte* walks = Walks)
        {
            for (byte* walk = walks; walk < walks + (4 * Cells); walk += Cells)
            {
                V first = V.Load((TSample*)cells[walk[0]]), last = first, squares = default;
                for (byte* step = walk + 1; step < walk + Cells; step += 2)
                {
                    V middle = V.Load((TSample*)cells[step[0]]), toMiddle = middle - last;
                    last = V.Load((TSample*)cells[step[1]]);
                    squares += (toMiddle * toMiddle) + ((last - middle) * (last - middle));
                }

                V variance = (squares << 4) + (squares << 3) - ((last - first) * (last - first));
                flat |= V.Equal(variance, default);
                total += variance;
                logs += Log2(V.Max(variance, V.Of(1)));
            }
        }

        V excess = ((Log2(V.Max(total, V.Of(1))) - V.Of(2 << LogBits)) << 2) - logs;
        return V.AndNot(_highExcess - Lane.Clamp(excess, _lowExcess, _highExcess), flat) >>> 1;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static V Deviation(Rows cells)
    {
        V sum = default, squares = default;
        for (int i = 0; i < Cells; i++)
        {
            V cell = V.Load((TSample*)cells[i]);
            sum += cell;
            squares += cell * cell;
        }

        V variance = (squares << 4) + (squares << 3) + squares - (sum * sum);
        return Root(variance << (2 * BartlettEstimator.DeviationBits), (8 * sizeof(TSample)) + 7);
    }
}
