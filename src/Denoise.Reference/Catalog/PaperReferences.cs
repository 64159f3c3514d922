using static Denoise.Reference.ReferenceFilter;

namespace Denoise.Reference;

/// <summary>The filters of the five papers, with their defaults and tolerances.</summary>
internal static class PaperReferences
{
    public static ReferenceFilter[] All { get; } =
    [
        PerChannel("copy", (input, _) => input).Exact(),
        PerChannel("median", (input, _) => MedianReference.Apply(input)).Exact(),
        PerChannel("weighted-median", (input, set) => WeightedMedianReference.Apply(input, (int)(set["weights"] ?? 121232121)))
            .Exact(),
        PerChannel("center-weighted-median", (input, set) => CenterWeightedMedianReference.Apply(input, (int)(set["k"] ?? 1)))
            .Exact(),
        PerChannel("switching-median", (input, set) => SwitchingMedianReference.Apply(input, set["threshold"] ?? 50)).Exact(),
        PerChannel("directional-median", (input, _) => DirectionalMedianReference.Apply(input))
            with { At8Bits = Tolerance.Exact },

        PerChannel("sigma", (input, set) => SigmaReference.Apply(input, Delta(set))),
        PerChannel("k-sigma", (input, set) => KSigmaReference.Apply(input, Delta(set), Count(set))),
        PerChannel("modified-k-sigma", (input, set) => ModifiedKSigmaReference.Apply(input, Delta(set), Count(set))),
        PerChannel(
            "adaptive-sigma",
            (input, set) => AdaptiveSigmaReference.Apply(input, Alpha(set), Count(set)),
            (input, set) => AdaptiveSigmaReference.NearTie(input, Alpha(set), Count(set))).Within(new(1, 0.005)),
        PerChannel(
            "conditional-median",
            (input, _) => ConditionalMedianReference.Apply(input),
            (input, _) => ConditionalMedianReference.NearTie(input)).Within(new(0, 0.005)),

        PerChannel("soft-sigma", (input, set) => SoftSigmaReference.Apply(input, set["sigma"], set["low"], set["high"])),

        PerChannel("mean", (input, _) => MeanReference.Apply(input)).Exact(),
        PerChannel("wiener", (input, set) => WienerReference.Apply(input, set["sigma"])),
        PerChannel("mean-wiener", (input, set) => MeanWienerReference.Apply(input, set["sigma"], set["weight"] ?? 0.6)),

        PerChannel("detect", (input, set) => DetectorReference.Apply(input, set["threshold"] ?? 80)).Exact(),
        PerChannel("alsaf", (input, set) => AlsafReference.Apply(input, Limit(set))),
        PerChannel(
            "myriad",
            (input, set) => MyriadReference.Apply(input, Linearity(set)),
            (input, set) => MyriadReference.NearTie(input, Linearity(set))).Within(new(1, 0.01)),
        PerChannel(
            "almf",
            (input, set) => AlmfReference.Apply(input, Limit(set)),
            (input, set) => AlmfReference.NearTie(input, Limit(set))).Within(new(1, 0.01)),
        PerChannel("perona-malik", (input, set) => PeronaMalikReference.Apply(input, set["kappa"] ?? 30)),
    ];

    private static double Delta(ReferenceSettings set) => set["delta"] ?? 20;

    private static int Count(ReferenceSettings set) => (int)(set["k"] ?? 3);

    private static double Alpha(ReferenceSettings set) => set["alpha"] ?? 2;

    private static double Limit(ReferenceSettings set) => set["limit"] ?? 10;

    private static double Linearity(ReferenceSettings set) => set["k"] ?? 30;

    private static ReferenceFilter Exact(this ReferenceFilter filter) => filter.Within(Tolerance.Exact);

    private static ReferenceFilter Within(this ReferenceFilter filter, Tolerance tolerance) =>
        filter with { At8Bits = tolerance, AtDepth = tolerance };
}
