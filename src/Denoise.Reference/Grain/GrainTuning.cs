namespace Denoise.Reference;

/// <summary>The grain filter's fitted constants. <c>tools/FitGrain</c> fits them and prints <see cref="Fitted"/>.</summary>
/// <param name="Knees">
/// For each of three levels, for slope, curve and diagonal bands: the pooled magnitude, in noise deviations, from which
/// nothing is removed.
/// </param>
/// <param name="Ramps">In the same order: how far below its knee a band is removed entirely.</param>
/// <param name="Decays">
/// How the weight of earlier pairs of rows falls in a pool: along an upright edge, across a level edge, and for the diagonals.
/// </param>
/// <param name="CorrelatedBoost">How much higher than measured wholly correlated noise is taken to be.</param>
/// <param name="ChromaFloor">The least correlated noise assumed in chroma, as a share of that in luma.</param>
public sealed record GrainTuning(
    IReadOnlyList<double> Knees, IReadOnlyList<double> Ramps, IReadOnlyList<double> Decays, double CorrelatedBoost,
    double ChromaFloor)
{
    public static GrainTuning Fitted { get; } = new(
        Knees: [1.89, 2.60, 2.33, 1.93, 2.29, 1.46, 2.00, 1.89, 1.77],
        Ramps: [0.92, 1.50, 1.36, 0.80, 1.07, 0.40, 0.83, 0.99, 0.74],
        Decays: [0.46, 0.18, 0.29],
        CorrelatedBoost: 0.45,
        ChromaFloor: 1.00);
}
