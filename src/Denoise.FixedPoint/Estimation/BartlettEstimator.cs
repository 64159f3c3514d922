namespace Denoise.FixedPoint;

/// <summary>The noise level of Kim and Nam: the deviations of 5×5 blocks, weighted by how alike each is in four directions.</summary>
internal sealed class BartlettEstimator() : Estimator(tallyLength: 3)
{
    /// <summary>Tally slots: Σ weight, and the wide Σ weight · √(25·24·variance) with <see cref="DeviationBits"/> more fraction bits.</summary>
    public const int Weights = 0, Deviations = 1;

    public const int DeviationBits = 3;

    /// <summary>In native levels, or 0 if no block could be used.</summary>
    public double Sigma { get; private set; }

    protected override void Update(ReadOnlySpan<long> totals, bool afresh) =>
        Sigma = Math.ScaleB(Wide(totals, Deviations), -DeviationBits) / Math.Sqrt(25 * 24) / Math.Max(1, totals[Weights]);
}
