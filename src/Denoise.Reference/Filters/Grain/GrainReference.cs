namespace Denoise.Reference;

/// <summary>The <c>grain</c> filter: measures the noise of each channel, decides how much to remove, and removes it.</summary>
public static class GrainReference
{
    // White noise in R, G and B has these deviations in the luma and the two colour differences.
    private static readonly double[] OpponentGain = [Math.Sqrt(0.375), Math.Sqrt(0.5), Math.Sqrt(0.375)];

    /// <summary>The noise of each channel. For RGB, those are (R + 2G + B)/4, (R − B)/2 and (R − 2G + B)/4.</summary>
    public static IReadOnlyList<GrainProfile> Measure(ReferencePicture picture)
    {
        var channels = Decorrelated(picture);
        var first = GrainEstimateReference.Measure(channels[0], isChroma: false);
        var luma = picture.Model == ChannelModel.Rgb ? (channels[0], first) : default((Plane, GrainProfile)?);

        // Where luma shows noise, so does chroma, whatever shape the camera has given it.
        double mostTexture = HasChroma(picture) ? first.Texture : 1;
        var others = channels.Skip(1)
            .Select(channel => GrainEstimateReference.Measure(channel, HasChroma(picture), luma, mostTexture));
        return [first, .. others];
    }

    /// <param name="picture">The noisy picture.</param>
    /// <param name="sigma">The deviation of white noise on the 8-bit scale, or null to measure the noise.</param>
    /// <param name="strength">What the noise is multiplied by.</param>
    /// <param name="tuning">Other constants than the fitted ones.</param>
    public static ReferencePicture Apply(
        ReferencePicture picture, double? sigma = null, double strength = 1, GrainTuning? tuning = null)
    {
        tuning ??= GrainTuning.Fitted;
        bool rgb = picture.Model == ChannelModel.Rgb;
        var channels = Decorrelated(picture);
        var noise = sigma is { } given
            ? [.. channels.Select((plane, i) => GrainProfile.White(given * plane.Scale * (rgb ? OpponentGain[i] : 1)))]
            : Measure(picture);

        var denoised = new Plane[channels.Count];
        var clipped = new GrainProfile[channels.Count];
        for (int i = 0; i < channels.Count; i++)
        {
            bool chroma = i > 0 && HasChroma(picture);
            double fade = sigma is null ? Math.Max(Fade(noise[i], strength), chroma ? Fade(noise[0], strength) : 0) : 1;
            var assumed = chroma ? WithLumaFloor(noise[i], noise[0], channels[i], channels[0], tuning) : noise[i];
            assumed = assumed.Times(fade * strength * (1 + (tuning.CorrelatedBoost * noise[i].Correlation)));
            denoised[i] = channels[i].Samples.Length == 0 || assumed.Spectrum.Max() == 0
                ? channels[i]
                : ShrinkageReference.Denoise(channels[i], channels[rgb ? 0 : i], assumed, tuning);
            clipped[i] = noise[i].Times(chroma ? 0 : fade * Math.Min(strength, 1));
        }

        return rgb
            ? new(picture.Model, [.. ToRgb(denoised).Select(plane => Unclip(plane, clipped[0].Times(1 / OpponentGain[0])))])
            : new(picture.Model, [.. denoised.Zip(clipped, Unclip)]);
    }

    private static bool HasChroma(ReferencePicture picture) => picture.Model is ChannelModel.Rgb or ChannelModel.Yuv;

    /// <summary>
    /// Noise of two native levels or less is left alone: it cannot be told from fine texture, and barely shows.
    /// </summary>
    private static double Fade(GrainProfile noise, double strength)
    {
        double fade = Math.Min(((noise.Spectrum[3] * strength) - 2) / 1.5, 1);
        return fade < 1 / 3.0 ? 0 : fade;
    }

    /// <summary>
    /// A camera smooths chroma where the picture is flat, which is where it is measured, and leaves the rest noisy.
    /// </summary>
    private static GrainProfile WithLumaFloor(
        GrainProfile noise, GrainProfile lumaNoise, Plane chroma, Plane luma, GrainTuning tuning)
    {
        double pixelsPerSample = Math.Round((double)luma.Samples.Length / chroma.Samples.Length);
        double floor = tuning.ChromaFloor * lumaNoise.Correlation / Math.Sqrt(pixelsPerSample);
        var spectrum = noise.Spectrum.Zip(lumaNoise.Spectrum, (own, other) => Math.Max(own, floor * other));
        return noise with { Spectrum = [.. spectrum] };
    }

    /// <summary>
    /// Noise that was clipped at black or white no longer averages to zero. A straight line undoes that to within 0.06σ.
    /// </summary>
    private static Plane Unclip(Plane plane, GrainProfile noise)
    {
        static double Lift(double distance, double sigma) => 0.47 * Math.Max((1.2 * sigma) - distance, 0);

        double limit = plane.MaxValue / 4.0;
        double dark = Math.Min(noise.Spectrum[0] * noise.ByBrightness[0], limit);
        double bright = Math.Min(noise.Spectrum[0] * noise.ByBrightness[^1], limit);
        return plane.Map((x, y) => plane[x, y] - Lift(plane[x, y], dark) + Lift(plane.MaxValue - plane[x, y], bright));
    }

    private static IReadOnlyList<Plane> Decorrelated(ReferencePicture picture) => picture.Model == ChannelModel.Rgb
        ? [Mix(picture.Channels, 0.25, 0.5, 0.25), Mix(picture.Channels, 0.5, 0, -0.5), Mix(picture.Channels, 0.25, -0.5, 0.25)]
        : picture.Channels;

    private static Plane[] ToRgb(Plane[] opponent) => [Mix(opponent, 1, 1, 1), Mix(opponent, 1, 0, -1), Mix(opponent, 1, -1, 1)];

    private static Plane Mix(IReadOnlyList<Plane> planes, double first, double second, double third) =>
        planes[0].Map((x, y) => (first * planes[0][x, y]) + (second * planes[1][x, y]) + (third * planes[2][x, y]));
}
