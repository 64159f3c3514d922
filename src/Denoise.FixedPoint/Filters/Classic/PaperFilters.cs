using static Denoise.FixedPoint.FilterDefinition;
using static Denoise.FixedPoint.Parameter;

namespace Denoise.FixedPoint;

/// <summary>The catalogue's entries for the methods of the five papers.</summary>
internal static class PaperFilters
{
    public static FilterDefinition[] All() => [.. Medians(), .. Sigmas(), .. Linear(), .. Robust()];

    private static FilterDefinition[] Medians() =>
    [
        new("median", "the middle of the nine: sparse impulses, at the least cost", [], PerChannel<Median, byte, ushort>),
        new(
            "weighted-median",
            "a median that favours the nearer pixels: impulses, with less blur",
            [WeightedMedian.Weights],
            PerChannel<WeightedMedian, byte, ushort>),
        new(
            "center-weighted-median",
            "a median that favours the centre: sparse impulses on fine detail",
            [Whole("k", 1, 0, 4, "half the extra copies of the centre")],
            PerChannel<CenterWeightedMedian, byte, ushort>),
        new(
            "switching-median",
            "the median only where the centre is far from it: impulses",
            [Amplitude("threshold", 50, "the distance from the median past which a pixel is replaced")],
            PerChannel<SwitchingMedian, byte, ushort>),
        new(
            "directional-median",
            "replaces only black and white pixels: salt and pepper, even dense",
            [],
            PerChannel<DirectionalMedian, byte, ushort>),
    ];

    private static FilterDefinition[] Sigmas()
    {
        var delta = Amplitude("delta", 20, "the distance from the centre within which a pixel is inside");
        var k = Whole("k", 3, 0, 8, "with this many inside or fewer, the centre is taken for an impulse");
        return
        [
            new("sigma", "the mean of the pixels close to the centre: light grain", [delta], PerChannel<SigmaFilter, short, int>),
            new(
                "k-sigma",
                "sigma, but the mean of all at a lone pixel: grain and bit errors",
                [delta, k],
                PerChannel<SigmaFilter, short, int>),
            new(
                SigmaFilter.Modified,
                "sigma, but the mean of the others at a lone pixel: grain and bit errors",
                [delta, k],
                PerChannel<SigmaFilter, short, int>),
            new(
                "adaptive-sigma",
                "modified-k-sigma only where the centre stands out: bit errors",
                [Number("alpha", 2, 0, 50, "delta, in running deviations"), k],
                AdaptiveSigma.Steps),
            new(
                "conditional-median",
                "the median only where the centre stands out: bit errors",
                [],
                PerChannel<ConditionalMedian, int, long>),
            new(
                "soft-sigma",
                "a mean whose weights fade with distance from the centre: grain",
                [
                    Sigma,
                    Amplitude("low", null, "in place of sigma, the distance up to which the weight is 1"),
                    Amplitude("high", null, "with low, the distance at which the weight reaches 0"),
                ],
                PerChannel<SoftSigma, int, long>) { Validate = SoftSigma.Validate },
        ];
    }

    private static FilterDefinition[] Linear() =>
    [
        new("mean", "the mean of the nine: heavy grain, at the least cost", [], PerChannel<Mean, short, int>),
        new("wiener", "the mean in flat areas, the centre at edges: grain", [Sigma], PerChannel<Wiener, int, long>),
        new(
            "mean-wiener",
            "a blend of a double mean and wiener: heavy grain",
            [Sigma, Number("weight", 0.6, 0, 1, "the share of the double mean")],
            PerChannel<MeanWiener, int, long>),
    ];

    private static FilterDefinition[] Robust() =>
    [
        new(
            "alsaf",
            "a mean in which no pixel pulls further than a limit: grain, in several passes",
            [Amplitude("limit", 10, "the furthest from the centre that a pixel counts")],
            PerChannel<Alsaf, short, int>),
        new(
            "myriad",
            "the most likely level under Cauchy noise: grain with heavy tails",
            [Number("k", 30, 0.1, 1000, "small acts as a mode, large as a mean")],
            Myriad.Steps),
        new(
            "almf",
            "the myriad of the window clamped about its median: grain mixed with impulses",
            [Amplitude("limit", 10, "the furthest from the median that a pixel counts")],
            Almf.Steps),
        new(
            "perona-malik",
            "diffusion that stops at edges: grain, in several passes",
            [Number("kappa", 30, 0.1, 255, "the difference that flows most")],
            PeronaMalik.Steps),
        new(
            "detect",
            "not a filter but a mask: white at impulses, black elsewhere",
            [Amplitude("threshold", 80, "the mean distance to its neighbours that makes a pixel an impulse")],
            PerChannel<ImpulseDetector, byte, ushort>),
    ];

    private static Parameter Amplitude(string name, double? byDefault, string meaning) =>
        Number(name, byDefault, 0, 255, meaning);
}
