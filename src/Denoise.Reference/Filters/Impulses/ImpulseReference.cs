namespace Denoise.Reference;

/// <summary>The <c>impulse</c> filter: measures a plane's impulses, and repairs them in the way that suits their kind.</summary>
public static class ImpulseReference
{
    /// <param name="noisy">The plane.</param>
    /// <param name="strength">Divides the thresholds for outliers. 0 changes nothing.</param>
    /// <param name="means">Whether means are rounded.</param>
    /// <param name="leavesNight">Whether, as in <c>auto</c>, sparse impulses on a dark picture are left to the next step.</param>
    public static Plane Apply(Plane noisy, double strength = 1, Means means = Means.Rounded, bool leavesNight = true)
    {
        ImpulseReading reading = ImpulseEstimatorReference.Measure(noisy);
        if (reading.Model == ImpulseModel.None || strength == 0 || (leavesNight && reading.IsSparseAtNight))
        {
            return noisy;
        }

        if (reading.Model == ImpulseModel.SaltAndPepper)
        {
            return SaltAndPepperReference.Apply(noisy, reading, means);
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
        return OutlierReference.Apply(noisy, passes, flipBits, means);
    }
}
