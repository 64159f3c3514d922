namespace Denoise.FixedPoint;

/// <summary>Decides, for each frame, how much noise to take from one component.</summary>
/// <param name="settings">The filter's settings.</param>
/// <param name="channel">The channel, or for RGB any of the three.</param>
/// <param name="component">What is made of the samples.</param>
/// <param name="estimator">What measures the component, or null where sigma is given.</param>
internal sealed class GrainPlan(Settings settings, Channel channel, Component component, GrainEstimator? estimator)
{
    // These two are what tools/FitGrain prints.
    private const double CorrelatedBoost = 0.30, ChromaFloor = 1.00;

    private readonly double _strength = settings["strength"];
    private readonly double _givenSigma = channel.Levels(settings.Optional("sigma") ?? 0) * WhiteGain(component);

    /// <summary>The noise to remove.</summary>
    public GrainNoise Noise { get; } = new();

    /// <summary>The deviation, in the samples themselves, of the noise that black has clipped.</summary>
    public double DarkSigma { get; private set; }

    public double BrightSigma { get; private set; }

    public void Update()
    {
        double fade = 1, boost = 1;
        if (estimator is null)
        {
            Noise.SetWhite(_givenSigma);
        }
        else
        {
            Noise.MoveToward(estimator.Noise, share: 1);
            fade = estimator.IsReady ? Math.Max(Fade(Noise, _strength), Fade(estimator.Luma?.Noise, _strength)) : 0;
            boost += CorrelatedBoost * Noise.Correlation;
        }

        double clipped = GrainEstimator.IsChroma(channel, component) ? 0 : Noise.Spectrum[0] / WhiteGain(component);
        clipped *= fade * Math.Min(_strength, 1);
        (DarkSigma, BrightSigma) = (clipped * Noise.ByBrightness[0], clipped * Noise.ByBrightness[^1]);

        // A camera smooths chroma where the picture is flat, which is where it is measured, and leaves the rest noisy.
        var luma = estimator?.Luma?.Noise;
        int pixelsPerSample = channel.Step << channel.Strip.Stored.RowShift;
        double floor = luma is null ? 0 : ChromaFloor * luma.Correlation / Math.Sqrt(pixelsPerSample);
        for (int band = 0; band < GrainNoise.Bands; band++)
        {
            Noise.Spectrum[band] = Math.Max(Noise.Spectrum[band], floor * (luma?.Spectrum[band] ?? 0)) * fade * _strength * boost;
        }
    }

    /// <summary>A component's deviation when each sample has white noise of deviation 1.</summary>
    private static double WhiteGain(Component component) =>
        Math.Sqrt(component == Component.Plain ? 1 : component == Component.RedBlue ? 0.5 : 0.375);

    /// <summary>Noise of two native levels or so is left alone: it cannot be told from fine texture, and barely shows.</summary>
    public static double Fade(GrainNoise? noise, double strength)
    {
        double fade = noise is null ? 0 : Math.Min(((noise.Spectrum[GrainNoise.MiddleBand] * strength) - 2) / 1.5, 1);
        return fade < 1 / 3.0 ? 0 : fade;
    }
}
