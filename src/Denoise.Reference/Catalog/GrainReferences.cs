namespace Denoise.Reference;

/// <summary>The catalogue's filters for grain.</summary>
internal static class GrainReferences
{
    public static ReferenceFilter[] All { get; } =
    [
        new("grain", Grain) { ToleranceFor = GrainTolerance },
    ];

    private static double Strength(ReferenceSettings settings) => settings["strength"] ?? 1;

    private static ReferencePicture Grain(ReferencePicture picture, ReferenceSettings settings) =>
        GrainReference.Apply(picture, settings["sigma"], Strength(settings));

    /// <summary>
    /// Fixed point works in steps of about a 200th of the noise, so its error follows the noise and not the depth.
    /// </summary>
    private static Tolerance GrainTolerance(ReferencePicture picture, ReferenceSettings settings)
    {
        var first = picture.Channels[0];

        // R, G and B are each noisier than the luma and the colour differences that they are made from.
        double toSamples = picture.Model == ChannelModel.Rgb ? Math.Sqrt(8 / 3.0) : 1;
        double sigma = (settings["sigma"] * first.Scale) ?? (toSamples * GrainReference.GreatestSigma(picture));
        return new((first.MaxValue > byte.MaxValue ? 2 : 1) + (int)(sigma * Math.Max(Strength(settings), 1) / 24));
    }
}
