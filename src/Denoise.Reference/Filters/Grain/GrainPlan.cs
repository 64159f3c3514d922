namespace Denoise.Reference;

/// <summary>How much noise to take from one component of one frame.</summary>
/// <param name="Noise">The noise where its factor is 1.</param>
/// <param name="Regions">Bounds on that factor.</param>
/// <param name="FactorPerSigma">Turns a region's proved noise into a factor.</param>
/// <param name="Clipped">The deviation, in the samples themselves, of the noise that black and white have clipped.</param>
/// <param name="White">The level at which the picture clips, if it does.</param>
internal sealed record GrainPlan(GrainProfile Noise, GrainRegions? Regions, double FactorPerSigma, double Clipped, double? White)
{
    public double GreatestFactor => Math.Max(Noise.ByBrightness.Max(), (Regions?.Loudest ?? 0) * FactorPerSigma);

    /// <summary>For white noise of a deviation that is known, in native levels.</summary>
    public static GrainPlan Given(GrainComponent component, double sigma, double strength) => new(
        GrainProfile.White(sigma * component.WhiteGain * strength),
        Regions: null,
        FactorPerSigma: 0,
        component.IsChroma ? 0 : sigma * Math.Min(strength, 1),
        component.Measured.MaxValue);

    /// <param name="component">What was measured.</param>
    /// <param name="reading">What was found.</param>
    /// <param name="luma">For chroma, the noise of luma.</param>
    /// <param name="strength">What the noise is multiplied by.</param>
    /// <param name="chromaFloor">The least correlated noise that chroma has, as a share of that in luma.</param>
    /// <param name="correlatedBoost">See <see cref="GrainTuning.CorrelatedBoost"/>.</param>
    public static GrainPlan Measured(
        GrainComponent component, GrainReading reading, GrainProfile? luma, double strength, double chromaFloor,
        double correlatedBoost)
    {
        var noise = reading.Noise;
        double fade = Math.Max(Fade(noise, strength), luma is null ? 0 : Fade(luma, strength));

        // A camera smooths flat areas most, which is where noise is measured, and there it smooths chroma most of all.
        var spectrum = noise.Spectrum.Select((own, band) =>
            Math.Max(own, chromaFloor * (luma?.Correlation * luma?.Spectrum[band] ?? 0))
            * (1 + (correlatedBoost * noise.Smoothing / Math.Pow(2, band / 2.0))));
        return new(
            (noise with { Spectrum = [.. spectrum] }).Times(fade * strength),
            reading.Regions,
            noise.Spectrum[1] > 0 ? 1 / noise.Spectrum[1] : 0,
            component.IsChroma ? 0 : noise.Spectrum[0] / component.WhiteGain * fade * Math.Min(strength, 1),
            reading.White);
    }

    /// <summary>For every fourth row, how many times less noise each sample has than the noisiest place.</summary>
    /// <param name="brightness">The smoothed picture.</param>
    /// <param name="gainAt">What a temporal mean has divided the noise by.</param>
    /// <param name="cell">2 where the noise was measured on cells of 2×2 of these samples, else 1.</param>
    public Plane Sensitivity(Plane brightness, Func<int, int, double>? gainAt, int cell = 1)
    {
        double greatest = GreatestFactor;
        double least = Math.Max(
            Math.Min(Noise.ByBrightness.Min(), Regions?.Quietest ?? double.MaxValue), greatest / GrainReading.WidestRatio);
        double Of(double factor) => greatest / Math.Max(factor, least);

        var result = new Plane(brightness.Width, (brightness.Height + 3) / 4);
        var rows = Enumerable.Range(0, result.Height).Select(row => Regions?.Near(4 * row / cell)).ToArray();
        return result.Map((x, row) =>
        {
            double sensitivity = Noise.BetweenZones(brightness[x, 4 * row], Of);
            if (rows[row] is { } bounds)
            {
                var (leastSigma, mostFactor) = bounds[Math.Min(x / cell / GrainBlock.Side, bounds.Length - 1)];
                sensitivity = Math.Min(Math.Max(sensitivity, Of(mostFactor)), Of(leastSigma * FactorPerSigma));
            }

            return sensitivity * (gainAt?.Invoke(x, 4 * row) ?? 1);
        });
    }

    /// <summary>A channel less its grain, where its noise is <paramref name="scale"/> times that of the plan.</summary>
    public Plane Shrink(Plane channel, Plane sensitivity, GrainTuning tuning, double scale = 1)
    {
        if (channel.Samples.Length == 0 || Noise.Spectrum.Max() == 0)
        {
            return channel;
        }

        var grain =
            new ShrinkageReference(channel, Noise.Times(scale * GreatestFactor), sensitivity, tuning.Decays).Grain(tuning);
        return channel.Map((x, y) => channel[x, y] - grain[x, y]);
    }

    /// <summary>
    /// Noise that was clipped at black or white no longer averages to zero. A line undoes that to within 0.06σ.
    /// </summary>
    /// <param name="clean">Samples less their grain.</param>
    /// <param name="noisy">The same with it. Only these may stay above the white that was measured.</param>
    public Plane Unclip(Plane clean, Plane noisy)
    {
        double white = White ?? clean.MaxValue;
        double Lift(double distance, double factor) =>
            0.47 * Math.Max((1.2 * Math.Min(Clipped * factor, white / 4)) - distance, 0);
        return clean.Map((x, y) => Math.Min(
            Clipped == 0
                ? clean[x, y]
                : clean[x, y] - Lift(clean[x, y], Noise.ByBrightness[0])
                    + (White is null ? 0 : Lift(white - clean[x, y], Noise.ByBrightness[^1])),
            Math.Max(white, noisy[x, y])));
    }

    /// <summary>Noise of two counts or less is left alone: it cannot be told from fine texture, and barely shows.</summary>
    private static double Fade(GrainProfile noise, double strength)
    {
        double fade = SpectrumShape.Ramp(noise.Loudest * strength, 2, 3.5);
        return fade < 1 / 3.0 ? 0 : fade;
    }
}
