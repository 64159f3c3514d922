namespace Denoise.FixedPoint;

/// <summary>
/// The noise level of Kim and Nam: the deviations of 5×5 blocks, weighted by how alike each is in four directions.
/// </summary>
/// <remarks>
/// Rows of blocks are dealt into four sets. A first frame is measured whole; each later one renews one set, at a quarter of
/// the cost. So a still scene keeps the very same estimate, and a change is taken in over four frames.
/// </remarks>
internal sealed class BartlettEstimator() : Estimator(Sets * SlotsPerSet), IOnlyTallies
{
    public const int DeviationBits = 3;

    private const int Sets = 4, SlotsPerSet = 4, Weights = 0, Deviations = 2;

    private readonly double[] _weights = new double[Sets];
    private readonly double[] _deviations = new double[Sets];
    private int _renewed = -1;

    /// <summary>In native levels, or 0 if no block could be used.</summary>
    public double Sigma { get; private set; }

    /// <summary>Adds weights, and weights times √(25·24·variance) with <see cref="DeviationBits"/> more fraction bits.</summary>
    public static void Add(long[] tally, int blockRow, long weights, long deviations)
    {
        AddWide(tally, (blockRow % Sets * SlotsPerSet) + Weights, weights);
        AddWide(tally, (blockRow % Sets * SlotsPerSet) + Deviations, deviations);
    }

    public bool Wants(int blockRow) => !IsReady || _renewed < 0 || blockRow % Sets == _renewed;

    protected override void Update(ReadOnlySpan<long> totals, bool afresh)
    {
        double weights = 0, deviations = 0;
        for (int set = 0; set < Sets; set++)
        {
            if (Wants(set))
            {
                _weights[set] = Wide(totals, (set * SlotsPerSet) + Weights);
                _deviations[set] = Wide(totals, (set * SlotsPerSet) + Deviations);
            }

            weights += _weights[set];
            deviations += _deviations[set];
        }

        Sigma = Math.ScaleB(deviations, -DeviationBits) / Math.Sqrt(25 * 24) / Math.Max(1, weights);
        _renewed = IsReady ? (_renewed + 1) % Sets : -1;
    }
}
