namespace Denoise.Reference;

/// <summary>
/// The <c>grain</c> filter over frames. The first is filtered by its own noise, and each later one by that of those before.
/// </summary>
/// <param name="sigma">The deviation of white noise on the 8-bit scale, or null to measure the noise.</param>
/// <param name="strength">What the noise is multiplied by.</param>
/// <param name="tuning">The fitted constants.</param>
internal sealed class GrainSequence(double? sigma, double strength, GrainTuning tuning)
{
    private GrainReading[]? _readings;

    /// <summary>What the frames so far show of the first component, which is what the next is filtered by.</summary>
    public GrainReading? First => _readings?[0];

    public static GrainReading[] Read(GrainComponent[] components)
    {
        var first = GrainReading.Of(components[0], luma: null);
        return [first, .. components.Skip(1).Select(other => GrainReading.Of(other, other.IsChroma ? first : null))];
    }

    /// <param name="input">The frame, in which the noise is measured.</param>
    /// <param name="means">What to filter in its place, after a temporal mean.</param>
    /// <param name="gains">For each sample of the means, how many times less noise it has than the input.</param>
    public ReferencePicture Next(ReferencePicture input, ReferencePicture? means = null, ReferencePicture? gains = null)
    {
        var components = GrainComponent.Of(input);
        var plans = sigma is { } given
            ? [.. components.Select(component => GrainPlan.Given(component, given * component.Measured.Scale, strength))]
            : Plan(components, isPlanar: input.Model == ChannelModel.Yuv);
        var noisy = input with { Channels = (means ?? input).Channels };
        if (components[0].IsMosaic)
        {
            // Rows 4k and 4k + 1 of the mosaic serve four.
            return MosaicReference.Shrink(noisy, plans[0], gains is null ? null : (x, y) => gains.Channels
                .Where(site => x < site.Width && y / 4 * 2 < site.Height).Min(site => site[x, y / 4 * 2]), tuning);
        }

        Plane[] clean =
        [
            .. GrainComponent.Of(noisy).Select((component, i) =>
            {
                var joint = input.Model == ChannelModel.Rgb ? gains?.Channels : gains is null ? null : [gains.Channels[i]];
                var sensitivity = plans[i].Sensitivity(
                    component.Brightness.Smoothed(), joint is null ? null : (x, y) => joint.Min(plane => plane[x, y]));
                return plans[i].Shrink(component.Measured, sensitivity, tuning);
            }),
        ];
        clean = input.Model == ChannelModel.Rgb
            ? [GrainComponent.Mix(clean, 1, 1, 1), GrainComponent.Mix(clean, 1, 0, -1), GrainComponent.Mix(clean, 1, -1, 1)]
            : clean;
        return noisy with
        {
            Channels =
                [.. clean.Select((plane, i) => plans[input.Model == ChannelModel.Rgb ? 0 : i].Unclip(plane, noisy.Channels[i]))],
        };
    }

    private GrainPlan[] Plan(GrainComponent[] components, bool isPlanar)
    {
        var latest = Read(components);
        var before = _readings ?? latest;
        _readings = [.. latest.Zip(before, (now, then) => now.After(then))];

        // A plane of luma is done, and its noise brought up to date, before the planes of chroma start.
        var luma = (isPlanar ? _readings : before)[0].Noise;
        return
        [
            .. components.Select((component, i) =>
            {
                double pixelsPerSample =
                    Math.Round((double)components[0].Measured.Samples.Length / component.Measured.Samples.Length);
                double floor = component.IsChroma ? tuning.ChromaFloor / Math.Sqrt(pixelsPerSample) : 0;
                return GrainPlan.Measured(
                    component, before[i], component.IsChroma ? luma : null, strength, floor, tuning.CorrelatedBoost);
            }),
        ];
    }
}
