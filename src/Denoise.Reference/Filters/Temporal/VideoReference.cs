namespace Denoise.Reference;

/// <summary>
/// The <c>video</c> filter after its repairs: a running mean of each channel, and shrinkage of the noise that is left.
/// </summary>
/// <param name="strength">What the noise is multiplied by.</param>
/// <param name="frames">The longest mean.</param>
internal sealed class VideoReference(double strength, int frames)
{
    private readonly GrainSequence grain = new(sigma: null, strength, GrainTuning.Fitted);
    private RunningMeanReference[]? means;

    /// <summary>The greatest deviation of the noise that changes, in native levels.</summary>
    public double Sigma => means?.Max(mean => mean.Sigma) ?? 0;

    /// <param name="frame">The next frame.</param>
    /// <param name="others">For each channel or for none, what settles near ties.</param>
    public ReferencePicture Next(ReferencePicture frame, IReadOnlyList<MeanChoices> others)
    {
        if (strength == 0 || frames == 1)
        {
            return grain.Next(frame);
        }

        bool isMosaic = frame.Model == ChannelModel.Bayer && frame.Channels.All(site => site.Samples.Length > 0);
        means ??= [.. frame.Channels.Select((_, i) =>
            new RunningMeanReference(strength, frames, frame.Model == ChannelModel.Yuv && i > 0) { IsOfMosaic = isMosaic })];
        var assumed = grain.First is { } luma ? Assumed(luma, frame.Model == ChannelModel.Rgb ? Math.Sqrt(0.375) : 1) : null;
        var compared = frame.Channels.Select((plane, i) => means[i].Compare(
            plane, i == 0 || frame.Model != ChannelModel.Yuv ? assumed : null, others.ElementAtOrDefault(i))).ToArray();
        Plane[] deviations = [.. compared.Select(channel => channel.Deviations)];
        var results = compared.Select((channel, i) =>
            channel.Blend(isMosaic ? ChangeReference.MosaicStillness(deviations, i, channel.CellGain) : null)).ToArray();
        return grain.Next(
            frame,
            frame with { Channels = [.. results.Select(result => result.Means)] },
            frame with { Channels = [.. results.Select(result => result.Gains)] });
    }

    /// <summary>The greatest noise that shrinkage assumes in a sample at a level, of which luma has a share.</summary>
    private static Func<double, double> Assumed(GrainReading reading, double lumaShare) => level =>
    {
        double factor = 1 / reading.Noise.BetweenZones(level, zone => 1 / zone);
        return Math.Max(reading.Noise.Spectrum[1] * factor, reading.Regions.Loudest) / lumaShare;
    };
}
