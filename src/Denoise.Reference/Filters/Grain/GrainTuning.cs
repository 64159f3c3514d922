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
        Knees: [2.04, 2.60, 2.31, 1.93, 2.06, 1.46, 1.87, 1.76, 1.77],
        Ramps: [0.92, 1.50, 1.25, 0.70, 1.00, 0.40, 0.61, 0.97, 0.64],
        Decays: [0.46, 0.31, 0.23],
        CorrelatedBoost: 0.30,
        ChromaFloor: 1.00);
}
