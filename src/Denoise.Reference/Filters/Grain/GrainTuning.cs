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
            1.78, 2.60, 1.71, 2.48, 1.32, 2.56,
            1.70, 1.65, 1.71, 1.56, 1.27, 1.38,
            2.13, 1.75, 2.35, 1.54, 1.60, 1.18,
        ],
        Ramps:
        [
            0.78, 1.37, 0.72, 1.29, 0.36, 1.47,
            0.84, 0.46, 0.70, 0.62, 0.35, 0.35,
            1.13, 1.01, 1.34, 0.75, 0.62, 0.93,
        ],
        Decays: [0.55, 0.25, 0.35],
        CorrelatedBoost: 1.00,
        ChromaFloor: 0.70)
    {
        Siblings =
        [
            0.19, 0.26, 0.21, 0.16, 0.00, 0.00,
            0.80, 0.22, 0.23, 0.10, 0.00, 0.00,
            0.66, 0.00, 0.00, 0.00, 0.00, 0.00,
        ],
        Gains =
        [
            1.13, 0.97, 1.32, 0.94, 0.98, 1.00,
            1.46, 0.66, 1.50, 0.50, 1.50, 0.71,
            1.50, 0.57, 1.50, 0.81, 1.50, 0.78,
        ],
        MosaicChromaBoost = 1.40,
    };

    /// <summary>In the order of the knees: the weight of the other pool of the same direction.</summary>
    public IReadOnlyList<double> Siblings { get; init; } = new double[18];

    /// <summary>In the order of the knees: the greatest share that is removed.</summary>
    public IReadOnlyList<double> Gains { get; init; } = [.. Enumerable.Repeat(1.0, 18)];

    /// <summary>How much higher than it is the noise in a mosaic's chroma is taken to be.</summary>
    public double MosaicChromaBoost { get; init; } = 1;
}
