namespace Denoise.Reference;

/// <summary>
/// The <c>impulse</c> filter: measures each colour's impulses, repairs them in the way that suits their kind, and gives stars and
/// text back what that took from them. The library's <c>ImpulseTuning</c> explains the numbers.
/// </summary>
public static class ImpulseReference
{
    /// <param name="noisy">The picture.</param>
    /// <param name="strength">Divides the thresholds for outliers. 0 changes nothing.</param>
    /// <param name="means">Whether means are rounded.</param>
    public static ReferencePicture Apply(ReferencePicture noisy, double strength = 1, Means means = Means.Rounded) =>
        strength == 0 ? noisy : Sensor.MapEach(noisy, sensor =>
        {
            ImpulseReading[] readings = [.. sensor.Colors.Select((_, color) => ImpulseEstimatorReference.Measure(sensor, color))];
            Plane repaired =
                Sensor.Join([.. sensor.Colors.Zip(readings, (plane, reading) => Repair(plane, reading, strength, means))]);
            return Restore(sensor, repaired, readings);
        });

    /// <summary>The fewest hits among some samples that no more than a share of all samples have round them by chance.</summary>
    internal static int FewestUnlikelyHits(int samples, double rate, double risk)
    {
        double Exactly(int hits) =>
            Enumerable.Range(0, hits).Aggregate(1.0, (ways, i) => ways * (samples - i) / (i + 1))
            * Math.Pow(rate, hits) * Math.Pow(1 - rate, samples - hits);

        return Enumerable.Range(0, samples + 2).First(hits =>
            rate * Enumerable.Range(hits, samples + 1 - hits).Sum(Exactly) < risk);
    }

    private static Plane Repair(Plane noisy, ImpulseReading reading, double strength, Means means)
    {
        if (reading.Model is ImpulseModel.None or ImpulseModel.SaltAndPepper)
        {
            return reading.Model == ImpulseModel.None ? noisy : SaltAndPepperReference.Apply(noisy, reading, means);
        }

        // Past this, too many samples have several bits wrong.
        bool flipBits = reading.Model == ImpulseModel.BitErrors && reading.Density < 0.3;

        // From tools/FitImpulse.
        (int Floor, int Sixteenths)[] fitted = (flipBits, reading.Density) switch
        {
            (true, < 0.025) => [(8, 20), (4, 32)],
            (true, _) => [(15, 8), (9, 12), (4, 22)],
            (_, < 0.0045) => [(8, 36), (6, 32)],
            (_, < 0.017) => [(10, 13), (6, 23)],
            (_, < 0.05) => [(12, 11), (12, 12), (4, 22)],
            (_, < 0.13) => [(12, 12), (12, 10), (7, 12), (4, 18)],
            (_, < 0.28) => [(16, 8), (14, 7), (12, 9), (6, 12), (4, 15)],
            _ => [(12, 4), (20, 4), (18, 8), (6, 10), (7, 6), (5, 10)],
        };
        OutlierThreshold[] passes =
        [
            .. fitted.Select(pass => new OutlierThreshold(
                (pass.Floor + reading.Grain) / strength, Math.Min(Math.Floor((pass.Sixteenths / strength) + 0.5), 255) / 16)),
        ];
        return OutlierReference.Apply(noisy, passes, flipBits, means, reading.Range);
    }

    private static Plane Restore(Sensor sensor, Plane repaired, ImpulseReading[] readings)
    {
        double bright = readings.Max(reading => reading.Density * (1 - reading.DarkShare));
        double dark = readings.Max(reading => reading.Density * reading.DarkShare);
        bool hasOutliers = readings.Any(reading => reading.Model is ImpulseModel.RandomValued or ImpulseModel.BitErrors);
        var known = new KnownImpulses(
            AreSalt: !hasOutliers,
            AreHotPixels: dark < Math.Max(bright / 8, 0.0005),
            FewestUnlikelyHits(8, bright, hasOutliers ? 3e-4 : 1e-5),
            FewestUnlikelyHits(16, bright, 3e-4));
        if (dark > 0.01 || bright > 0.4 || (known.AreSalt && known.Raised > 8))
        {
            return repaired;
        }

        bool keepsStrokes = known.AreHotPixels && hasOutliers && bright <= 0.018;
        bool keepsText = (known.AreHotPixels || dark + bright < 0.005) && bright <= 0.06;
        return repaired.Map((x, y) =>
        {
            double NoiseSum() => sensor.NoiseSum(x, y, isCrowded: known.Raised > 3);
            double lowered = sensor.Pixels[x, y] - repaired[x, y];
            if (lowered == 0 || Math.Abs(lowered) <= NoiseSum() / 4)
            {
                return repaired[x, y];
            }

            var at = new Patch(sensor, x, y);
            var signed = at with { Sign = Math.Sign(lowered) };
            bool isPicture = (lowered > 0 && CompactSourceReference.Covers(at, Sensor.Deviation(NoiseSum()), known))
                || (keepsStrokes && signed.ClusterSize(signed.Center - (Math.Abs(lowered) / 4)) > 3)
                || (keepsText && OverlayReference.HasStrokes(signed, signed.Center - (Math.Abs(lowered) / 2))
                    && OverlayReference.Covers(signed));
            return isPicture ? at.Center : repaired[x, y];
        });
    }
}
