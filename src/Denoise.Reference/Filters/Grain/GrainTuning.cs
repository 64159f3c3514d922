namespace Denoise.Reference;

/// <summary>The grain filter's fitted constants. <c>tools/FitGrain</c> fits them and prints <see cref="Fitted"/>.</summary>
/// <param name="Knees">
/// For each of three octaves, and in it for the slope and the curve bands of vertical, horizontal and diagonal edges: the pooled
/// magnitude, in noise deviations, from which nothing is removed.
/// </param>
/// <param name="Ramps">In the same order: how far below its knee the share that is removed stops growing.</param>
/// <param name="Decays">How the weight of earlier pairs of rows falls in a pool, for the three directions of edge.</param>
/// <param name="CorrelatedBoost">How much higher than measured the finest band of wholly correlated noise is taken to be.</param>
/// <param name="ChromaFloor">The least correlated noise assumed in chroma, as a share of that in luma.</param>
public sealed record GrainTuning(
    IReadOnlyList<double> Knees, IReadOnlyList<double> Ramps, IReadOnlyList<double> Decays, double CorrelatedBoost,
    double ChromaFloor)
{
    public static GrainTuning Fitted { get; } = new(
        Knees:
        [
            1.78, 2.60, 1.71, 2.58, 1.33, 2.60,
            1.81, 1.66, 1.71, 1.60, 1.28, 1.38,
            2.40, 1.64, 2.19, 1.80, 1.62, 1.24,
        ],
        Ramps:
        [
            0.79, 1.35, 0.75, 1.41, 0.39, 1.52,
            0.96, 0.48, 0.72, 0.67, 0.35, 0.35,
            1.38, 1.10, 1.22, 0.98, 0.77, 0.94,
        ],
        Decays: [0.5, 0.25, 0.25],
        CorrelatedBoost: 1.40,
        ChromaFloor: 0.70)
    {
        Gains =
        [
            1.13, 0.97, 1.31, 0.94, 0.99, 1.00,
            1.50, 0.66, 1.50, 0.50, 1.50, 0.75,
            1.50, 0.50, 1.50, 0.61, 1.50, 0.85,
        ],
        MosaicChromaBoost = 1.40,
    };

    /// <summary>In the order of the knees: the greatest share that is removed.</summary>
    public IReadOnlyList<double> Gains { get; init; } = [.. Enumerable.Repeat(1.0, 18)];

    /// <summary>How much higher than it is the noise in a mosaic's chroma is taken to be.</summary>
    public double MosaicChromaBoost { get; init; } = 1;
}
