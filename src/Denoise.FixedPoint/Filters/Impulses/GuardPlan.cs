using static Denoise.FixedPoint.ImpulseTuning;

namespace Denoise.FixedPoint;

/// <summary>What a <see cref="SourceGuard{T, V}"/> asks of a source. The denser the impulses, the more they imitate.</summary>
/// <param name="IsActive">Whether there are impulses, and a sensor's faults could account for them.</param>
/// <param name="Demands">What a halo must show.</param>
/// <param name="KeepsOverlays">Whether text keeps its dots, at the price of the impulses that lie between its letters.</param>
/// <param name="KeepsStrokes">
/// Whether it also needs the ends and corners of its strokes back from the passes for outliers.
/// </param>
internal readonly record struct GuardPlan(bool IsActive, HaloDemands Demands, bool KeepsOverlays, bool KeepsStrokes)
{
    public static GuardPlan For(ReadOnlySpan<ImpulseEstimator> colors)
    {
        double bright = 0, dark = 0;
        bool hasImpulses = false, hasOutliers = false;
        foreach (var color in colors)
        {
            var reading = color.IsReady ? color.Settled : default;
            hasImpulses |= reading.Kind != ImpulseKind.None;
            bright = Math.Max(bright, reading.Density * (1 - reading.DarkShare));
            dark = Math.Max(dark, reading.Density * reading.DarkShare);
            hasOutliers |= reading.Kind is ImpulseKind.RandomValued or ImpulseKind.BitErrors;
        }

        int raised = Chance.FewestUnlikelyHits(8, bright, hasOutliers ? OutlierHaloRisk : SaltHaloRisk);
        bool areHotPixels = dark < Math.Max(MostDarkPerBright * bright, MostDotsOfText);
        bool keepsOverlays = (areHotPixels || dark + bright < MostDotsOfPrint) && bright <= MostDensityForOverlays;
        var demands = hasOutliers
            ? AmongOutliers(bright, raised, areHotPixels)
            : new(raised, raised, SaltHaloDeviations, PerSpread: 0, HaloPerRangeAmongSalt, BrightInRingAmongSalt);
        return new(
            hasImpulses && dark <= MostDeadPixels && bright <= MostHotPixels && demands.LeastRaised <= 8,
            demands,
            keepsOverlays,
            KeepsStrokes: areHotPixels && bright <= MostDensityForStrokes && hasOutliers);
    }

    private static HaloDemands AmongOutliers(double bright, int raised, bool areHotPixels)
    {
        bool isCrowded = raised > SourceTuning.RaisedByShape;
        return new(
            Math.Min(raised, MostRaisedAsked),
            Math.Min(raised, MostRaisedAskedIfBright),
            OutlierHaloDeviations,
            PerSpread: isCrowded ? 0 : areHotPixels ? HaloPerSpreadAmongHotPixels : HaloPerSpreadAmongLinkFaults,
            PerRange: isCrowded ? HaloPerRangeInCrowd : 0,
            HotInRing: Math.Max(Chance.FewestUnlikelyHits(CompactSource.RingPixels, bright, OutlierHaloRisk) - 1, 0));
    }
}
