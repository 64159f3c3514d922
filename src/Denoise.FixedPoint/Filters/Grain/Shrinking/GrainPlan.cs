using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>Decides, for each frame, how much noise to take from one component.</summary>
/// <param name="settings">The filter's settings. They need not have a sigma.</param>
/// <param name="channel">The channel, or any of those that are filtered together.</param>
/// <param name="component">What is made of the samples.</param>
/// <param name="estimator">What measures the component, or null where sigma is given.</param>
internal sealed class GrainPlan(Settings settings, Channel channel, Component component, GrainEstimator? estimator)
{
    private readonly double _strength = settings["strength"];
    private readonly double _givenSigma = channel.Levels(settings.Optional("sigma") ?? 0) * component.WhiteGain();

    public Component Component => component;

    /// <summary>The noise to remove where its factor is 1.</summary>
    public GrainNoise Noise { get; } = new();

    public RegionalBounds? Bounds => estimator?.Bounds;

    /// <summary>Turns <see cref="RegionalBounds.LeastSigma"/> into a factor.</summary>
    public double FactorPerSigma { get; private set; }

    /// <summary>The factor of the noisiest place in the frame.</summary>
    public double GreatestFactor { get; private set; }

    public double LeastFactor { get; private set; }

    public SampleRange Range => estimator?.Range ?? SampleRange.Whole(channel.MaxValue);

    /// <summary>
    /// The deviation at the noisiest place, or that of its fine bands where correlated noise makes those larger.
    /// </summary>
    public double GreatestSigma => Math.Max(Noise.Sigma, Noise.Spectrum[2]) * GreatestFactor;

    /// <summary>The deviation, in the samples themselves, of the noise that black has clipped.</summary>
    public double DarkSigma { get; private set; }

    public double BrightSigma { get; private set; }

    /// <summary>From 0 for noise that is too faint to remove, to 1.</summary>
    public static double Fade(GrainNoise? noise, double strength)
    {
        double fade = noise is null ? 0 : Visible.At(noise.Loudest * strength);
        return fade < LeastFade ? 0 : fade;
    }

    public void Update()
    {
        double fade = 1, boost = 0;
        if (estimator is null)
        {
            Noise.SetWhite(_givenSigma);
        }
        else
        {
            Noise.MoveToward(estimator.Noise, share: 1);
            fade = estimator.IsReady ? Math.Max(Fade(Noise, _strength), Fade(estimator.Luma?.Noise, _strength)) : 0;
            boost = CorrelatedBoost * Noise.Smoothing;
        }

        FindFactors();
        double clipped = component.IsChroma(channel) ? 0 : Noise.Spectrum[0] / component.WhiteGain();
        clipped *= fade * Math.Min(_strength, 1);
        (DarkSigma, BrightSigma) = (clipped * Noise.ByBrightness[0], clipped * Noise.ByBrightness[^1]);

        var luma = estimator?.Luma?.Noise;
        int pixelsPerSample = channel.Step << channel.Strip.Stored.RowShift;
        double floor = luma is null ? 0 : ChromaFloor * luma.Correlation / Math.Sqrt(pixelsPerSample);
        for (int band = 0; band < GrainNoise.Bands; band++, boost *= Math.Sqrt(0.5))
        {
            double measured = Math.Max(Noise.Spectrum[band], floor * (luma?.Spectrum[band] ?? 0));
            Noise.Spectrum[band] = measured * fade * _strength * (1 + boost);
        }
    }

    private void FindFactors()
    {
        FactorPerSigma = Noise.Spectrum[1] > 0 ? 1 / Noise.Spectrum[1] : 0;
        (GreatestFactor, LeastFactor) = ((Bounds?.Loudest ?? 0) * FactorPerSigma, Bounds?.Quietest ?? double.PositiveInfinity);
        foreach (double factor in Noise.ByBrightness)
        {
            (GreatestFactor, LeastFactor) = (Math.Max(GreatestFactor, factor), Math.Min(LeastFactor, factor));
        }

        LeastFactor = Math.Max(LeastFactor, GreatestFactor / WidestNoiseRatio);
    }
}
