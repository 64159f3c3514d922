namespace Denoise.Reference;

/// <summary>
/// The <c>grain</c> filter, which is wavelet shrinkage: it measures the noise, decides how much to remove, and removes it.
/// </summary>
public static class GrainReference
{
    /// <summary>
    /// The noise of each channel. For RGB, those are (R + 2G + B)/4, (R − B)/2 and (R − 2G + B)/4. A mosaic's sites share theirs.
    /// </summary>
    public static IReadOnlyList<GrainProfile> Measure(ReferencePicture picture)
    {
        var readings = GrainSequence.Read(GrainComponent.Of(picture));
        return [.. picture.Channels.Select((_, i) => readings[Math.Min(i, readings.Length - 1)].Noise)];
    }

    /// <param name="picture">The noisy picture.</param>
    /// <param name="sigma">The deviation of white noise on the 8-bit scale, or null to measure the noise.</param>
    /// <param name="strength">What the noise is multiplied by.</param>
    /// <param name="tuning">Other constants than the fitted ones.</param>
    public static ReferencePicture Apply(
        ReferencePicture picture, double? sigma = null, double strength = 1, GrainTuning? tuning = null) =>
        new GrainSequence(sigma, strength, tuning ?? GrainTuning.Fitted).Next(picture);

    /// <summary>The deviation of the noise at the noisiest place, in native levels.</summary>
    internal static double GreatestSigma(ReferencePicture picture) => GrainSequence.Read(GrainComponent.Of(picture))
        .Max(reading => Math.Max(reading.Noise.Sigma * reading.Noise.ByBrightness.Max(), reading.Regions.Loudest));
}
