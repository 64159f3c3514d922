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
        Knees: [2.0, 2.4, 2.2, 2.0, 2.3, 1.6, 2.1, 2.1, 1.9],
        Ramps: [0.9, 1.1, 1.2, 1.0, 1.1, 0.5, 0.9, 0.8, 0.6],
        Decays: [0.5, 0.3, 0.3],
        CorrelatedBoost: 0.25,
        ChromaFloor: 0.8);
}
