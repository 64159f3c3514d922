namespace Denoise.Reference;

/// <summary>The grain filter's fitted constants. <c>tools/FitGrain</c> fits them and prints <see cref="Fitted"/>.</summary>
/// <param name="Knees">
/// The pooled magnitude, in noise deviations, from which nothing is removed. Each of three octaves has one for the slopes of
/// vertical, horizontal and diagonal edges. The first two go on with vertical curves, horizontal curves, the tilt of edges and
/// diagonal curves.
/// </param>
/// <param name="Ramps">In the same order: how far below its knee the share that is removed stops growing.</param>
/// <param name="Decays">How earlier pairs fade in the pools of vertical slopes, horizontal ones and the rest.</param>
/// <param name="CorrelatedBoost">How much higher than measured the finest band of wholly correlated noise is taken to be.</param>
/// <param name="ChromaFloor">The least correlated noise assumed in chroma, as a share of that in luma.</param>
public sealed record GrainTuning(
    IReadOnlyList<double> Knees, IReadOnlyList<double> Ramps, IReadOnlyList<double> Decays, double CorrelatedBoost,
    double ChromaFloor)
{
    public static GrainTuning Fitted { get; } = new(
        Knees:
        [
            1.99, 1.69, 1.33, 2.69, 2.20, 2.17, 2.47,
            2.03, 1.69, 1.38, 1.59, 1.16, 2.47, 1.35,
            2.38, 2.34, 1.59,
        ],
        Ramps:
        [
            0.87, 0.73, 0.41, 1.58, 1.19, 0.79, 1.42,
            1.04, 0.74, 0.52, 1.25, 1.59, 1.20, 0.35,
            1.36, 1.69, 0.81,
        ],
        Decays: [0.25, 0.125, 0.5],
        CorrelatedBoost: 0.80,
        ChromaFloor: 1.00)
    {
        Gains =
        [
            1.10, 1.29, 1.09, 0.97, 0.95, 1.20, 0.99,
            1.56, 1.78, 1.17, 1.00, 1.51, 2.00, 1.24,
            1.91, 1.99, 1.91,
        ],
        MosaicChromaBoost = 1.40,
    };

    /// <summary>In the order of the knees: the greatest share that is removed.</summary>
    public IReadOnlyList<double> Gains { get; init; } = [.. Enumerable.Repeat(1.0, 17)];

    /// <summary>How much higher than it is the noise in a mosaic's chroma is taken to be.</summary>
    public double MosaicChromaBoost { get; init; } = 1;
}
