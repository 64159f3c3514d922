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
        Knees: [2.04, 2.60, 2.30, 2.03, 2.25, 1.43, 1.89, 1.75, 1.76],
        Ramps: [1.09, 1.50, 1.25, 0.80, 1.07, 0.40, 0.66, 0.97, 0.65],
        Decays: [0.51, 0.34, 0.24],
        CorrelatedBoost: 0.30,
        ChromaFloor: 1.00);
}
